const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

export function isWindowsDevice(name: string): boolean {
  return WINDOWS_DEVICE.test(name);
}

/** Free text as a file's name that is harmless on every system, and in an import specifier. */
export function safeFileName(text: string, fallback: string): string {
  const cleaned = text.normalize("NFC").replace(/[^\p{L}\p{M}\p{N} ._-]+/gu, "_");
  const name = [...cleaned]
    .slice(0, 50)
    .join("")
    .replace(/^[ .]+|[ .]+$/g, "");
  if (!/[\p{L}\p{N}]/u.test(name)) return fallback;
  return isWindowsDevice(name) ? `_${name}` : name;
}

/** Hands out names that differ even where the file system ignores letter case. */
export function uniqueNamer(reserved: readonly string[] = []): (wanted: string) => string {
  const counts = new Map(reserved.map((name) => [name.toLowerCase(), 1]));
  return (wanted) => {
    let count = counts.get(wanted.toLowerCase()) ?? 1;
    let name = wanted;
    while (counts.has(name.toLowerCase())) name = `${wanted}-${++count}`;
    counts.set(name.toLowerCase(), 1);
    counts.set(wanted.toLowerCase(), count);
    return name;
  };
}
