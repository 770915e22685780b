function lastSeparator(path: string): number {
  return Math.max(path.lastIndexOf("/"), path.startsWith("/") ? -1 : path.lastIndexOf("\\"));
}

export function baseName(path: string): string {
  return path.slice(lastSeparator(path) + 1);
}

/** With its closing separator, so that a root stays a root. */
export function folderOf(path: string): string {
  return path.slice(0, lastSeparator(path) + 1);
}

export function withoutExtension(name: string): string {
  return name.replace(/\.[^.]+$/, "");
}
