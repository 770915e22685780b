// What may import what. `npm run lint` checks it, type imports included. Tests and `testing` folders are exempt.
//
// A ladder lists its rungs from the lowest up. A file imports from its own folder and from lower rungs;
// folders that share a rung do not import each other. A name is a path within the ladder's folder.

/** The ladder of the top folders. */
export const TOP = [
  ["common", "runtime"],
  ["main", "renderer"],
];

/**
 * The ladder inside each top folder. Once a folder lists its rungs, each of its files must stand on one, and none may
 * be in an import circle. While its list is empty, only `TOP` holds for it.
 * @type {Record<string, string[][]>}
 */
export const LADDERS = {
  common: [
    ["base"],
    ["kinds"],
    ["diagram"],
    ["format", "geometry"],
    ["merge"],
    ["edit"],
    ["picture", "trace"],
    ["cases"],
    ["protocol"],
  ],
  main: [
    ["platform"],
    ["workspace"],
    ["compiler/core"],
    ["compiler/typescript/syntax"],
    ["compiler/typescript/names"],
    ["compiler/typescript/probes"],
    ["compiler/typescript/emit"],
    ["compiler/typescript/kinds"],
    ["compiler/typescript/workflow"],
    ["compiler/typescript/link"],
    ["compiler/typescript/outside"],
    ["compiler/typescript/linked"],
    ["compiler/typescript/check"],
    ["compiler/typescript/bundle", "compiler/typescript/language"],
    ["compiler/typescript", "compiler/csharp"],
    ["compiler/driver", "compiler/diff", "compiler/reuse"],
    ["runner"],
    ["cases", "convert"],
    ["host", "agent"],
    ["desktop"],
    ["cli"],
  ],
  renderer: [
    ["styles", "workers", "controls"],
    ["terminal"],
    ["state"],
    ["actions"],
    ["canvas", "editor"],
    ["commands"],
    ["kinds"],
    ["panels"],
    ["shell"],
    ["start"],
  ],
  // "." is whatever no other name covers.
  runtime: [["."], ["models"]],
};
