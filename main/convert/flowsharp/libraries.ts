// FlowSharp's compiler gave every program a fixed list of libraries, so its files seldom name the ones that they use.
import { basename, dirname, isAbsolute, resolve, win32 } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { listOf, oneLine } from "../../../common/base/text.ts";
import { labelOf, type Shape } from "../../../common/diagram/model.ts";
import { holdsSource, isAssembly } from "../../../common/kinds/traits.ts";
import { warning } from "../../compiler/core/problems.ts";
import { comesWithMono } from "../../compiler/csharp/libraries.ts";
import { bareCode, wordsOf } from "../../compiler/csharp/syntax.ts";
import { isFile } from "../../platform/paths.ts";
import { type Library, librariesNear } from "./nearby.ts";

/** The libraries of .NET that the compiler does not take unasked. Each holds the namespace of its name, and those within. */
const FRAMEWORK = `System.Data.Linq System.Data System.Drawing System.Net.Http System.Numerics System.Runtime.Caching
  System.ServiceModel System.Speech System.Transactions System.Web System.Windows.Forms System.Xml.Linq`.split(/\s+/);
const ALSO_NEEDED = new Map([["System.Windows.Forms.Design", "System.Design"]]);

export interface FoundLibraries {
  /** Absolute paths, and names that are left for Mono to find. */
  readonly references: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const keyOf = (path: string): string =>
  win32
    .basename(path)
    .replace(/\.dll$/i, "")
    .toLowerCase();
const isWithin = (name: string, space: string): boolean => `${name}.`.startsWith(`${space}.`);

function matches(code: string, pattern: RegExp): Set<string> {
  return new Set([...code.matchAll(pattern)].map(([, name = ""]) => name));
}

/** What C# asks of libraries. */
class Wants {
  /** What its `using` lines name, and it does not declare. */
  readonly spaces: readonly string[];
  private readonly code: string;
  private readonly imported: ReadonlySet<string>;
  private readonly words: ReadonlySet<string>;

  constructor(sources: readonly string[]) {
    this.code = sources.map(bareCode).join("\n");
    const own = [...matches(this.code, /\bnamespace\s+([\w.]+)/g)];
    const types = matches(this.code, /\b(?:class|struct|interface|enum)\s+(\w+)/g);
    this.imported = new Set([...matches(this.code, /\busing\s+([\w.]+)\s*;/g), ...own]);
    // Within `namespace A`, `using B` can mean `A.B`.
    this.spaces = [...this.imported].filter((name) => !own.some((space) => `.${space}.`.includes(`.${name}.`)));
    this.words = new Set(wordsOf(this.code).filter((word) => !types.has(word)));
  }

  /** The namespaces and the types that a library would give it. */
  metBy({ types }: Library): string[] {
    const held = [...types].filter(([space]) => space && !comesWithMono(space));
    return [
      ...this.spaces.filter((name) => held.some(([space]) => isWithin(space, name))),
      ...held.flatMap(([space, names]) =>
        names
          .filter(
            (name) => this.words.has(name) && (this.imported.has(space) || this.code.includes(`${space}.${name}`)),
          )
          .map((name) => `${space}.${name}`),
      ),
    ];
  }
}

/** The fewest that meet the wants, since two copies of a type would clash; then those that these need as they run. */
function choose(listed: readonly Library[], near: readonly Library[], wants: Wants): Library[] {
  const chosen = new Map(listed.map((library) => [keyOf(library.path), library]));
  const met = new Set(listed.flatMap((library) => wants.metBy(library)));
  let offers = near.map((library) => ({ library, gives: wants.metBy(library) }));
  while (true) {
    offers = offers
      .map(({ library, gives }) => ({ library, gives: gives.filter((name) => !met.has(name)) }))
      .filter(({ library, gives }) => gives.length > 0 && !chosen.has(keyOf(library.path)));
    const [best] = offers.toSorted((a, b) => b.gives.length - a.gives.length);
    if (!best) break;
    chosen.set(keyOf(best.library.path), best.library);
    for (const name of best.gives) met.add(name);
  }
  for (const { needs, path } of chosen.values()) {
    for (const key of needs.filter((name) => !comesWithMono(name)).map(keyOf)) {
      const copies = near.filter((library) => keyOf(library.path) === key);
      const needed = copies.find((library) => dirname(library.path) === dirname(path)) ?? copies[0];
      if (needed && !chosen.has(key)) chosen.set(key, needed);
    }
  }
  return [...chosen.values()];
}

/** Those that a program may load as it runs, by a name in its code or in a list of modules. It builds some itself. */
function loadedByName(shapes: readonly Shape[], near: readonly Library[]): Library[] {
  const built = new Set(shapes.filter(isAssembly).map((shape) => keyOf(labelOf(shape))));
  const texts = shapes.map(({ code = "" }) => code.replace(/^[ \t]*\/\/.*/gm, "")).join("\n");
  return [...matches(texts, /["']([\w.-]+\.dll)["']/gi)]
    .map(keyOf)
    .flatMap((key) => (!built.has(key) && near.find(({ path }) => keyOf(path) === key)) || []);
}

/** Windows takes a name in any case, and a path may be one on the author's own machine. */
function locate(name: string, near: readonly Library[], folder: string | undefined): string {
  const given = win32.isAbsolute(name) ? win32.basename(name) : name.replaceAll("\\", "/");
  if (folder !== undefined && isFile(resolve(folder, given))) return resolve(folder, given);
  return near.find(({ path }) => keyOf(path) === keyOf(name))?.path ?? given;
}

function frameworkFor(space: string): string[] {
  const names = [FRAMEWORK.find((library) => isWithin(space, library)), ALSO_NEEDED.get(space)];
  return names.flatMap((name) => (name ? `${name}.dll` : []));
}

/** The libraries for some C#: those that its file lists, and those near `folder` that hold what the code names. */
export function findLibraries(shapes: readonly Shape[], listed: readonly string[], folder?: string): FoundLibraries {
  const sources = shapes.flatMap((shape) => (holdsSource(shape) && shape.code) || []);
  const wants = new Wants(sources);
  const near = folder === undefined || sources.length + listed.length === 0 ? [] : librariesNear(folder);
  const located = [...new Set(listed.map((name) => locate(name, near, folder)))];
  const chosen = choose(
    [...loadedByName(shapes, near), ...near.filter(({ path }) => located.includes(path))],
    near,
    wants,
  );
  const references = new Map<string, string>();
  for (const name of [...located, ...chosen.map(({ path }) => path), ...wants.spaces.flatMap(frameworkFor)])
    if (!references.has(keyOf(name))) references.set(keyOf(name), name);

  const met = new Set(chosen.flatMap((library) => wants.metBy(library)));
  const unread = located.filter((name) => !comesWithMono(name) && !near.some(({ path }) => path === name));
  // A listed library that could not be read may hold any of them.
  const unmet = unread.length > 0 ? [] : wants.spaces.filter((name) => !met.has(name) && !comesWithMono(name));
  const lost = unread.filter((name) => !isAbsolute(name));
  const added = chosen.flatMap(({ path }) => (located.includes(path) ? [] : basename(path)));
  const list = (names: readonly string[]): string => listOf(names.map((name) => oneLine(name)));
  const where = folder === undefined ? "" : " near the file";
  const diagnostics: Diagnostic[] = [];
  if (added.length > 0)
    diagnostics.push({
      code: "found-dll",
      severity: "hint",
      message: `Found${where}, and added to \`references\`: ${list(added)}.`,
    });
  if (lost.length > 0)
    diagnostics.push(
      warning("missing-dll", `Not found${where}: ${list(lost)}. Correct the paths in the diagram's \`references\`.`),
    );
  if (unmet.length > 0)
    diagnostics.push(
      warning(
        "missing-dll",
        `The code uses ${list(unmet)}, for which no library was found${where}. Add its path to the diagram's \`references\`.`,
      ),
    );
  return { references: [...references.values()], diagnostics };
}
