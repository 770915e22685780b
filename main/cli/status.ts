export const EXIT = { ok: 0, fault: 1, wrongCall: 2 } as const;
