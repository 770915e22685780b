import { resolve } from "node:path";
import { linkedFile } from "../../../../common/diagram/linked-code.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { realPath } from "../../../platform/paths.ts";
import type { Plan } from "../../core/plan/types.ts";
import { isModuleFile } from "../link/linked-module.ts";
import type { Analyzer, Export } from "../syntax/analyze.ts";
import type { SourceReader } from "./reader.ts";

/** The linked shapes whose files are modules and have been read, each with the file's path. */
export function linkedPaths({ units }: Plan): Map<Shape, string> {
  const paths = new Map<Shape, string>();
  for (const { shapes, folder } of units) {
    for (const shape of shapes) {
      const file = linkedFile(shape);
      if (file !== undefined && shape.code !== undefined && isModuleFile(file)) paths.set(shape, resolve(folder, file));
    }
  }
  return paths;
}

/** The text of each such file as the diagram has it, saved or not, by its path and by that with links resolved. */
export function linkedTexts(plan: Plan): Map<string, string> {
  return new Map(
    [...linkedPaths(plan)].flatMap(([{ code = "" }, path]) =>
      [path, realPath(path)].map((name) => [name, code] as const),
    ),
  );
}

/** What the user's files export by name. It follows what a file passes on from others of theirs, also by `export *`. */
export class FileExports {
  private readonly reader: SourceReader;
  private readonly analyzer: Analyzer;
  private readonly known = new Map<string, readonly Export[]>();

  constructor(reader: SourceReader, analyzer: Analyzer) {
    this.reader = reader;
    this.analyzer = analyzer;
  }

  of(path: string): readonly Export[] {
    const home = realPath(path);
    const found = this.known.get(home) ?? this.gather(home, new Map());
    this.known.set(home, found);
    return found;
  }

  /** Files may pass names on in a circle, so what is found on the way holds only for this search. */
  private gather(home: string, met: Map<string, readonly Export[]>): readonly Export[] {
    const earlier = this.known.get(home) ?? met.get(home);
    if (earlier) return earlier;
    const source = this.reader.ofFile(home);
    const { exports, starExports } = this.analyzer.factsOf(source.code);
    met.set(
      home,
      exports.map((item) => ({ ...item, home })),
    );
    const behind = (specifier: string): readonly Export[] => {
      const target = this.reader.resolver.resolve(specifier, source);
      return target?.kind === "source" ? this.gather(target.path, met) : [];
    };
    const found = new Map<string, Export>();
    for (const item of exports) {
      const { name, start, from, kind } = item;
      const original = from && behind(from.specifier).find((other) => other.name === from.name);
      found.set(name, original ? { ...original, name, start, ...(kind === "type" && { kind }) } : { ...item, home });
    }
    for (const { specifier, start } of starExports)
      for (const item of behind(specifier))
        if (item.name !== "default" && !found.has(item.name)) found.set(item.name, { ...item, start });
    met.set(home, [...found.values()]);
    return [...found.values()];
  }
}
