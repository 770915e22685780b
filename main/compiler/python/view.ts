// The files that Pyright reads. A shape's file is its code, below one line that imports all that it can see.
import type { TextRange } from "../../../common/protocol/language.ts";
import type { Unit } from "../core/plan/types.ts";
import { type Program, pathOf, type Source } from "./program.ts";
import type { SharedTypes } from "./shared-types.ts";

export interface View {
  readonly texts: ReadonlyMap<string, string>;
  /** By path, as are the units whose types the stub files hold. */
  readonly sources: ReadonlyMap<string, Source>;
  readonly stubs: ReadonlyMap<string, Unit>;
}

export function viewOf(program: Program, types: SharedTypes): View {
  const sources = new Map([...program.byName.values()].map((source) => [pathOf(source), source]));
  const units = [...new Set([...program.ofShapes.values()].map(({ unit }) => unit))];
  const stubNameOf = (unit: Unit): string => `_typescript${units.indexOf(unit) || ""}`;
  const headOf = ({ unit, facts }: Source): string => {
    const owners = new Map([
      ...["StepContext", ...types.of(unit).written.keys()].map((name) => [name, stubNameOf(unit)] as const),
      ...[...program.namesIn(unit)].map(([name, [owner]]) => [name, owner?.name] as const),
    ]);
    return `${[...owners].flatMap(([name, owner]) => (facts.bound.has(name) ? [] : `from ${owner} import ${name}`)).join("; ")}\n`;
  };
  const stubs = new Map(units.map((unit) => [`${stubNameOf(unit)}.pyi`, unit]));
  const texts = new Map([
    ...[...stubs].map(([path, unit]) => [path, types.of(unit).stubs] as const),
    ...[...sources].map(([path, source]) => [path, (source.shape ? headOf(source) : "") + source.code] as const),
  ]);
  return { texts, sources, stubs };
}

/** From a shape's file to its code. Nothing, for the line that was added. */
export function inShape(range: TextRange): TextRange | undefined {
  return range.line > 1 ? { ...range, line: range.line - 1, endLine: range.endLine - 1 } : undefined;
}
