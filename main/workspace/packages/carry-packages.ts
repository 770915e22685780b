import { constants, existsSync } from "node:fs";
import { copyFile, cp } from "node:fs/promises";
import { dirname, join } from "node:path";
import { removeTree } from "../../platform/remove.ts";
import { storeFolderOf } from "./installed.ts";
import { readLock } from "./lock-file.ts";
import { linkStore } from "./store-links.ts";

/**
 * Gives a diagram that has been saved under a new path the packages and the lock file that it had. It needs no
 * network and runs no script. If it fails, the next build installs them, or says why it cannot.
 */
export async function carryPackages(from: string, to: string): Promise<void> {
  const [old, fresh] = [storeFolderOf(from), storeFolderOf(to)];
  if (!existsSync(`${from}.lock`)) return;
  try {
    await copyFile(`${from}.lock`, `${to}.lock`);
    if (!existsSync(old)) return;
    removeTree(fresh);
    await cp(old, fresh, { recursive: true, verbatimSymlinks: true, mode: constants.COPYFILE_FICLONE }).catch(
      (cause: unknown) => {
        // Half a package would pass for a whole one.
        removeTree(fresh);
        throw cause;
      },
    );
    linkStore(dirname(to), fresh, readLock(join(fresh, "package-lock.json")));
  } catch {
    // The diagram itself is saved.
  }
}
