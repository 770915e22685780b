import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";

/** A search from a home folder must end too. */
const MOST_FOLDERS = 5000;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files of one name at or below a folder, nearest first. Packages, hidden folders and links are passed over. */
export function filesNamed(name: string, root: string): string[] {
  const [found, folders]: [string[], string[]] = [[], [root]];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.isFile() && entry.name === name) found.push(join(folder, name));
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name) && folders.length < MOST_FOLDERS)
        folders.push(join(folder, entry.name));
    }
  }
  return found;
}
