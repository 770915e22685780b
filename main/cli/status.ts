export const EXIT = { ok: 0, fault: 1, wrongCall: 2 } as const;

/** The command line asks for something that cannot be meant. */
export class WrongCall extends Error {}
