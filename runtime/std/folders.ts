import { opendir } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";

/**
 * Lists the files in a folder, in order of name. Each path starts with the folder.
 * @param folder From the folder in which the program runs.
 * @param pattern Which files, such as `*.csv`. Two stars and a slash at its start take in the folders below.
 */
export async function listFiles(folder: string, pattern = "*"): Promise<string[]> {
  // A search alone would take a missing folder for an empty one.
  await (await opendir(folder)).close();
  const found = await glob(pattern, { cwd: folder, expandDirectories: false });
  return found.sort().map((path) => join(folder, path));
}
