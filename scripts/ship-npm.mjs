// electron-builder's `afterPack` hook. It copies the npm that runs `npm run dist` into the app, so that diagrams can
// have packages on a machine with no Node. As a dependency, it would hide the machine's npm from every script here.
import { cpSync, existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";

const LEFT_OUT = ["docs", "man", "npmrc", ".npmrc"];

/** @param {import("electron-builder").AfterPackContext} context */
export default function shipNpm({ appOutDir, packager }) {
  const from = resolve(process.env.npm_execpath ?? "", "../..");
  if (!existsSync(join(from, "node_modules/@npmcli/arborist")))
    throw new Error(
      "The app needs a whole copy of npm. Run `npm run dist` with the npm that comes with Node from nodejs.org; " +
        "that of a Linux distribution may keep its parts elsewhere.",
    );
  // An npmrc there holds the settings of this machine, and .bin holds links to it.
  /** @param {string} path */
  const filter = (path) => !LEFT_OUT.includes(relative(from, path)) && !path.endsWith(`${sep}.bin`);
  cpSync(from, join(packager.getResourcesDir(appOutDir), "app/npm"), { recursive: true, dereference: true, filter });
}
