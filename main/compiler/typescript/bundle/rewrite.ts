import type { Anchor, Sites } from "../outside/sites.ts";
import { applyEdits, type Edit, replacing } from "../syntax/tree.ts";

/** Stands for the module that gives a source its own place, until that module has been written. */
export const CONTEXT = "shapewright:context";
/** What `contextFor` in the loader gives, beside the names of CommonJS. `$sourceMeta` is as long as `import.meta`. */
export const CONTEXT_NAMES = ["$sourceMeta", "$sourceImport", "$sourceScript"];

export interface Rewritten {
  readonly code: string;
  readonly needsContext: boolean;
}

function anchorEdit(anchor: Anchor, meta: string): Edit {
  const value = anchor.name === "import.meta" ? meta : `${meta}.${anchor.name.slice(2)}`;
  return replacing(anchor, anchor.isShorthand ? `${anchor.name}: ${value}` : value);
}

/**
 * Makes code that will run from the output folder act as it would where it was written. Lines stay where they are.
 * `staysInOutput` picks the anchors that do mean the output folder.
 */
export function rewrite(code: string, sites: Sites, staysInOutput: (anchor: Anchor) => boolean): Rewritten {
  const { anchors, computed, scripts, importEquals, commonJsNames, isCommonJs } = sites;
  const imports = computed.filter(({ kind }) => kind === "import");
  const edits: Edit[] = [
    ...(code.startsWith("#!") ? [{ start: 0, end: 2, text: "//" }] : []),
    ...anchors.map((anchor) => anchorEdit(anchor, staysInOutput(anchor) ? "import.meta" : "$sourceMeta")),
    ...imports.map(({ start }) => ({
      start,
      end: start + 6,
      text: "$sourceImport((...args) => import(args[0], args[1]))",
    })),
    ...scripts.flatMap(({ start, end }) => [
      { start, end: start, text: "$sourceScript(" },
      { start: end, end, text: ")" },
    ]),
    ...importEquals.map((keyword) => replacing(keyword, "const ")),
  ];
  const needsContext =
    edits.some(({ text }) => text.includes("$source")) ||
    importEquals.length > 0 ||
    commonJsNames.includes("require") ||
    (!isCommonJs && commonJsNames.length > 0) ||
    sites.requests.some(({ kind }) => kind === "require");
  const names = new Set([...CONTEXT_NAMES, ...commonJsNames, ...(importEquals.length > 0 ? ["require"] : [])]);
  // The second import stays even where the first is dropped as unused: loading the context lets `require` find sources.
  const given =
    needsContext && !isCommonJs
      ? `\n;import { ${[...names].join(", ")} } from "${CONTEXT}";import "${CONTEXT}";\n`
      : "";
  return { code: applyEdits(code, edits) + given, needsContext };
}
