import { type Node, type ParseResult, parseSync } from "oxc-parser";
import type { Span } from "../syntax/analyze.ts";
import { freeNames } from "../syntax/free-names.ts";
import { constantText, walk } from "../syntax/tree.ts";
import { isImportMeta, type KnownText, knownText, lastName, OWN_FILE, PathReader, piecesOf } from "./path-values.ts";

/** A module that is named by a literal. The span covers the quotes. */
export interface Request extends Span {
  readonly value: string;
  /** `resolve` only asks where the module is. */
  readonly kind: "import" | "require" | "resolve";
}

/** An `import()` or a `require()` of something that is no literal. The span covers the call. */
export interface ComputedRequest extends Span {
  readonly kind: "import" | "require";
  readonly prefix: string;
  readonly suffix: string;
  /** It is made from the module's own place, and so is among the anchors' uses. */
  readonly isAnchored: boolean;
}

/** A path from the module's folder, where the code has finished making it. */
export interface PathUse extends KnownText, Span {
  /** `start` runs it as a module, `compare` asks which module this is, and `require` gives it to `createRequire`. */
  readonly role: "start" | "compare" | "require" | "other";
}

/** One mention of `import.meta`, `__dirname` or `__filename`. */
export interface Anchor extends Span {
  readonly name: string;
  /** It stands alone in an object, as in `{ __dirname }`. */
  readonly isShorthand: boolean;
  readonly uses: PathUse[];
}

/** The places at which a module reaches for files and packages. */
export interface Sites {
  readonly requests: readonly Request[];
  readonly computed: readonly ComputedRequest[];
  readonly anchors: readonly Anchor[];
  /** What is given to a `Worker` and its kin as the script to start. */
  readonly scripts: readonly Span[];
  /** The keyword of each `import x = require("x")`. */
  readonly importEquals: readonly Span[];
  /** Which of `require`, `module` and `exports` it uses without declaring them. */
  readonly commonJsNames: readonly string[];
  readonly isCommonJs: boolean;
  readonly hasDecorators: boolean;
}

export const NO_SITES: Sites = {
  requests: [],
  computed: [],
  anchors: [],
  scripts: [],
  importEquals: [],
  commonJsNames: [],
  isCommonJs: false,
  hasDecorators: false,
};

/** Code that matches none of this has no site but plain imports, and need not be parsed for them. */
export const MAY_HAVE_SITES = /import\s*[.(/]|require|module|exports|__(dir|file)name|Worker|fork|@|\\u/;

export const SCRIPT_FILE = /\.([cm]?[jt]s|[jt]sx)$/;
export const TYPESCRIPT_FILE = /(?<!\.d)\.([cm]?ts|[jt]sx)$/;

const STARTERS = new Set(["Worker", "fork"]);
/** The options in which worker pools and loggers take a script. */
const SCRIPT_OPTIONS = new Set(["filename", "target"]);

function parse(code: string, path: string): ParseResult {
  const lang = /\.[cm]?js$/.test(path) ? "jsx" : undefined;
  const parsed = parseSync(path, code, { sourceType: "unambiguous", preserveParens: false, lang });
  return parsed.errors.length > 0 ? parseSync(path, code, { sourceType: "module", preserveParens: false }) : parsed;
}

function calleeOf(parent: Node | undefined, argument: Node): string | undefined {
  const isCall = parent?.type === "CallExpression" || parent?.type === "NewExpression";
  return isCall && parent.arguments[0] === argument ? lastName(parent.callee) : undefined;
}

function requestIn(node: Node): { argument: Node; kind: Request["kind"] } | undefined {
  if (node.type === "TSExternalModuleReference") return { argument: node.expression, kind: "require" };
  if ("source" in node && node.source) return { argument: node.source, kind: "import" };
  if (node.type !== "CallExpression" || !node.arguments[0]) return undefined;
  const isRequire = (callee: Node): boolean =>
    callee.type === "Identifier"
      ? callee.name === "require"
      : callee.type === "CallExpression" && lastName(callee.callee) === "createRequire";
  const { callee } = node;
  if (isRequire(callee)) return { argument: node.arguments[0], kind: "require" };
  const resolves = callee.type === "MemberExpression" && (isRequire(callee.object) || isImportMeta(callee.object));
  return resolves && lastName(callee) === "resolve" ? { argument: node.arguments[0], kind: "resolve" } : undefined;
}

function onlyNames(node: Node, parent: Node | undefined): boolean {
  if (parent?.type === "MemberExpression") return parent.property === node && !parent.computed;
  if (parent?.type === "Property") return parent.value !== node && !parent.computed;
  return parent?.type === "VariableDeclarator" && parent.id === node;
}

function roleOf(node: Node, parent: Node | undefined, isLoaded: boolean): PathUse["role"] {
  const callee = calleeOf(parent, node);
  if (isLoaded || STARTERS.has(callee ?? "")) return "start";
  if (callee === "createRequire") return "require";
  return parent?.type === "BinaryExpression" && /^[!=]=/.test(parent.operator) ? "compare" : "other";
}

/** `path` says what language the code is in. */
export function findSites(code: string, path: string): Sites {
  const { program, module } = parse(code, path);
  const free = new Map(freeNames(program).flatMap(({ name, start, value }) => (value ? [[start, name]] : [])));
  const reader = new PathReader((node) => free.has(node.start));
  const kept = new Set<Node>();
  const exported = new Set<Node>();
  walk(program, (node, parent) => {
    if (node.type === "ExportNamedDeclaration" && node.declaration) exported.add(node.declaration);
    if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier" || !node.init) return;
    reader.declare(node.id.name, node.init);
    if (parent && !exported.has(parent)) kept.add(node.init);
  });

  const requests: Request[] = [];
  const computed: ComputedRequest[] = [];
  const scripts: Span[] = [];
  const importEquals: Span[] = [];
  const anchors = new Map<Node, Anchor>();
  const uses: [Node, PathUse][] = [];
  const loaded = new Set<Node>();
  let [hasDecorators, assignsExports] = [false, false];
  walk(program, (node, parent) => {
    const { start, end } = node;
    if (node.type === "Decorator") hasDecorators = true;
    if (node.type === "TSExportAssignment") assignsExports = true;
    if (node.type === "TSImportEqualsDeclaration" && node.importKind !== "type")
      if (node.moduleReference.type === "TSExternalModuleReference") importEquals.push({ start, end: start + 6 });

    const { argument, kind } = requestIn(node) ?? {};
    const value = constantText(argument);
    if (argument && kind && value !== undefined)
      requests.push({ start: argument.start, end: argument.end, value, kind });
    else if (argument && kind && kind !== "resolve") {
      const pieces = piecesOf(argument);
      const suffix = pieces.slice(pieces.findLastIndex((piece) => typeof piece !== "string") + 1).join("");
      const isAnchored = reader.read(argument) !== undefined;
      computed.push({ start, end, kind, prefix: knownText(pieces).text, suffix, isAnchored });
      loaded.add(argument);
    }

    if (onlyNames(node, parent)) return;
    if (isImportMeta(node) || (node.type === "Identifier" && /^__(dir|file)name$/.test(free.get(start) ?? ""))) {
      const isShorthand = parent?.type === "Property" && parent.shorthand;
      anchors.set(node, { start, end, name: lastName(node) ?? "import.meta", isShorthand, uses: [] });
      if (isImportMeta(node) && !reader.parts.has(node) && parent?.type !== "MemberExpression")
        uses.push([node, { start, end, text: OWN_FILE, isWhole: true, role: "other" }]);
    }
    const path = reader.read(node);
    const isOption = parent?.type === "Property" && !parent.shorthand && SCRIPT_OPTIONS.has(lastName(parent.key) ?? "");
    const isScript =
      (STARTERS.has(calleeOf(parent, node) ?? "") && node.type !== "SpreadElement") ||
      (isOption && SCRIPT_FILE.test(path?.text ?? ""));
    if (isScript) scripts.push({ start, end });
    if (!path || reader.parts.has(node) || kept.has(node)) return;
    const role = roleOf(node, parent, isScript || loaded.has(node));
    uses.push([path.anchor, { start, end, text: path.text, isWhole: path.isWhole, role }]);
  });
  for (const [anchor, use] of uses) anchors.get(anchor)?.uses.push(use);

  const commonJsNames = ["require", "module", "exports"].filter((name) => [...free.values()].includes(name));
  const looksCommon = !module.hasModuleSyntax && (commonJsNames.length > 0 || path.endsWith(".js"));
  return {
    requests,
    computed,
    anchors: [...anchors.values()],
    scripts,
    importEquals,
    commonJsNames,
    isCommonJs: /\.c[jt]s$/.test(path) || assignsExports || (looksCommon && !/\.m[jt]s$/.test(path)),
    hasDecorators,
  };
}
