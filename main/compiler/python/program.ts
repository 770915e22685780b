// The Python modules of a plan: its shapes, and the user's files that they import.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { groupBy, reachable } from "../../../common/base/graph.ts";
import { toSnakeCase } from "../../../common/base/names.ts";
import { listOf, titleOf } from "../../../common/base/text.ts";
import { linkedFile } from "../../../common/diagram/linked-code.ts";
import { traceNames } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { isPython } from "../../../common/kinds/traits.ts";
import { isFile, slashed } from "../../platform/paths.ts";
import type { Plan, Unit } from "../core/plan/types.ts";
import { error } from "../core/problems.ts";
import { placeIn } from "../typescript/names/scopes.ts";
import { isStandardModule } from "./install.ts";
import type { PythonFacts } from "./syntax.ts";

export interface Source {
  /** As `import` would have it. */
  readonly name: string;
  readonly title: string;
  readonly code: string;
  readonly facts: PythonFacts;
  readonly unit: Unit;
  /** Absent for a file that is only imported. */
  readonly shape?: Shape;
  /** Where it is on the disk, and the folder from which its name counts. */
  readonly file?: { readonly path: string; readonly root: string };
  /** The names that it takes from other shapes. */
  readonly uses: Map<string, Source>;
  readonly imports: Set<Source>;
}

export function needsOf({ uses, imports }: Source): Source[] {
  return [...imports, ...uses.values()];
}

function isPackage({ file }: Source): boolean {
  return basename(file?.path ?? "") === "__init__.py";
}

/** Its place among the files that Pyright reads. */
export function pathOf(source: Source): string {
  return `${source.name.replaceAll(".", "/")}${isPackage(source) ? "/__init__" : ""}.py`;
}

/** A file in a package keeps its full name, so that its relative imports hold. */
function homeOf(path: string): { name: string; root: string } {
  let root = dirname(path);
  while (existsSync(join(root, "__init__.py")) && dirname(root) !== root) root = dirname(root);
  const parts = relative(root, path.replace(/\.py$/i, "")).split(sep);
  const safe = parts.map((part) => part.replace(/^\d|\P{ID_Continue}/gu, "_"));
  return { root, name: safe.join(".").replace(/\.__init__$/, "") };
}

export class Program {
  readonly ofShapes = new Map<Shape, Source>();
  readonly byName = new Map<string, Source>();
  readonly diagnostics: Diagnostic[] = [];
  private readonly plan: Plan;
  private readonly factsOf: (code: string) => PythonFacts;
  private readonly tables = new Map<Unit, Map<string, Source[]>>();

  constructor(plan: Plan, factsOf: (code: string) => PythonFacts) {
    this.plan = plan;
    this.factsOf = factsOf;
    const titles = traceNames(plan.diagram);
    const shapes = plan.units.flatMap((unit) => unit.shapes.filter(isPython).map((shape) => ({ shape, unit })));
    // A file has the first right to its name.
    shapes.sort((a, b) => Number(b.shape.file !== undefined) - Number(a.shape.file !== undefined));
    for (const { shape, unit } of shapes) this.addShape(shape, unit, titles.get(shape.id) ?? titleOf(shape));
    // The map grows as files are found.
    for (const source of this.byName.values()) this.followImports(source);
    for (const source of this.ofShapes.values()) this.resolveUses(source);
  }

  isStep({ shape }: Source): boolean {
    return shape !== undefined && this.plan.stepOwners.has(shape.id);
  }

  /** The names that other Python shapes offer a unit's: its own, and those of the assemblies that it references. */
  namesIn(unit: Unit): ReadonlyMap<string, readonly Source[]> {
    const offeredBy = (units: readonly Unit[]): [string, Source[]][] => {
      const offers = [...this.ofShapes.values()]
        .filter((source) => units.includes(source.unit) && !this.isStep(source))
        .flatMap((source) => [...source.facts.bound].map(([name, statement]) => ({ name, statement, source })))
        .filter(({ name, statement }) => !name.startsWith("_") && statement.name !== "ImportStatement");
      return [...groupBy(offers, ({ name }) => name)].map(([name, some]) => [name, some.map(({ source }) => source)]);
    };
    const table = this.tables.get(unit) ?? new Map([...offeredBy([...unit.references.keys()]), ...offeredBy([unit])]);
    this.tables.set(unit, table);
    return table;
  }

  /** Whether a name can wait until its user has loaded, and must, because its owner needs that user. */
  comesLater(user: Source, name: string, owner: Source): boolean {
    return !user.facts.free.get(name)?.eager && reachable([owner], needsOf).has(user);
  }

  private add(source: Omit<Source, "facts" | "uses" | "imports">): Source {
    const whole = { ...source, facts: this.factsOf(source.code), uses: new Map(), imports: new Set<Source>() };
    this.byName.set(whole.name, whole);
    return whole;
  }

  private addShape(shape: Shape, unit: Unit, title: string): void {
    const [code, linked] = [shape.code ?? "", linkedFile(shape)];
    const path = linked === undefined ? undefined : resolve(unit.folder, linked);
    const home = path === undefined ? undefined : homeOf(path);
    const file = path !== undefined && home ? { path, root: home.root } : undefined;
    const isStep = this.plan.stepOwners.has(shape.id);
    const stem = home?.name ?? toSnakeCase(titleOf(shape), "shape") + (isStep ? "_step" : "");
    // A shape that is labelled Statistics or Numpy must not hide the module that it is about.
    const isTaken = (name: string): boolean =>
      this.byName.has(name) ||
      isStandardModule(name) ||
      (!file && this.factsOf(code).imports.some((other) => other.split(".")[0] === name));
    let name = stem;
    for (let count = 2; isTaken(name); count++) name = `${stem}_${count}`;
    this.ofShapes.set(shape, this.add({ name, title, code, unit, shape, file }));
  }

  private followImports(source: Source): void {
    const own = source.name.split(".");
    const wanted = source.facts.imports.map((written) => {
      const dots = /^\.*/.exec(written)?.[0].length ?? 0;
      const base = dots > 0 ? own.slice(0, own.length - dots + Number(isPackage(source))) : [];
      return [...base, ...written.slice(dots).split(".").filter(Boolean)];
    });
    for (const parts of [own.slice(0, -1), ...wanted])
      for (let length = 1; length <= parts.length && !isStandardModule(parts[0] ?? ""); length++) {
        const found = this.find(parts.slice(0, length), source, length < parts.length);
        if (found && found !== source) source.imports.add(found);
      }
  }

  private find(parts: readonly string[], { unit, file }: Source, mayBeFolder: boolean): Source | undefined {
    const name = parts.join(".");
    const known = this.byName.get(name);
    if (known)
      return !known.shape || known.file || known.unit === unit || unit.references.has(known.unit) ? known : undefined;
    for (const root of [...(file ? [file.root] : []), unit.folder]) {
      const [folder, marker] = [join(root, ...parts), join(root, ...parts, "__init__.py")];
      const path = [marker, `${folder}.py`].find(isFile);
      const isBare = !path && mayBeFolder && this.holdsImported(folder, name);
      if (!path && !isBare) continue;
      const code = path ? readFileSync(path, "utf8").replace(/^\uFEFF/, "") : "";
      const title = slashed(this.plan.root.folder, path ?? marker);
      return this.add({ name, title, code, unit, file: { path: path ?? marker, root } });
    }
    return undefined;
  }

  /** A folder without an `__init__.py` is a package too, if a file in it is imported. */
  private holdsImported(folder: string, name: string): boolean {
    return [...this.byName.values()].some(({ facts }) =>
      facts.imports.some((other) => {
        const below = other.startsWith(`${name}.`) && join(folder, ...other.slice(name.length + 1).split("."));
        return below && (isFile(`${below}.py`) || isFile(join(below, "__init__.py")));
      }),
    );
  }

  private resolveUses(source: Source): void {
    const { shape, facts, unit } = source;
    for (const [name, { start }] of facts.free) {
      const owners = this.namesIn(unit).get(name) ?? [];
      if (owners[0]) source.uses.set(name, owners[0]);
      if (owners.length < 2 || !shape) continue;
      const message = `"${name}" is defined by each of ${listOf(owners.map(({ title }) => title))}.`;
      const help = `Rename one of them, or say which: from ${owners[0]?.name} import ${name}`;
      this.diagnostics.push(error("ambiguous-name", message, { help, ...placeIn(shape, start, name.length) }));
    }
  }
}
