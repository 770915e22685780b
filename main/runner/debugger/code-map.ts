import { realpathSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  allGeneratedPositionsFor,
  type EncodedSourceMap,
  originalPositionFor,
  TraceMap,
} from "@jridgewell/trace-mapping";
import { traceNames } from "../../../common/diagram/meaning.ts";
import type { Diagram } from "../../../common/diagram/model.ts";
import { holdsTypeScript } from "../../../common/kinds/traits.ts";
import type { OutputFiles } from "../../platform/write-folder.ts";

/** Counted from 0, as the inspector does. */
export interface BuiltPlace {
  readonly url: string;
  readonly lineNumber: number;
  readonly columnNumber?: number;
}

/** How far a breakpoint on a line without code moves down. */
const MOST_LINES_SKIPPED = 20;

/** Translates between lines of code shapes and places in a build's modules. */
export class CodeMap {
  /** By module URL. Sources are renamed to their positions, since a label would be read as a URL. */
  private readonly modules = new Map<string, { map: TraceMap; shapes: (string | undefined)[] }>();

  constructor(diagram: Diagram, files: OutputFiles, folder: string) {
    const named = [...traceNames(diagram)].filter(([id]) => holdsTypeScript(diagram.shapes.get(id)));
    const ids = new Map(named.map(([id, name]) => [name, id]));
    for (const [path, text] of files) {
      const isOfFile = /^imports\/sources\/.*\.[cm]js\.map$/.test(path);
      if (!(isOfFile || /^[^/]*\.mjs\.map$/.test(path)) || typeof text !== "string" || !files.has(path.slice(0, -4)))
        continue;
      const raw: EncodedSourceMap = JSON.parse(text);
      // Of the user's files, only those of linked shapes are stopped in.
      if (isOfFile && !ids.has(raw.sources[0] ?? "")) continue;
      this.modules.set(pathToFileURL(realpathSync(join(folder, path.slice(0, -4)))).href, {
        map: new TraceMap({ ...raw, sources: raw.sources.map((_, index) => String(index)) }),
        shapes: raw.sources.map((name) => ids.get(name ?? "")),
      });
    }
  }

  isBuilt(url: string): boolean {
    return this.modules.has(url);
  }

  placeOf(shape: string, line: number): BuiltPlace | undefined {
    for (const [url, { map, shapes }] of this.modules) {
      const source = shapes.indexOf(shape);
      for (let skipped = 0; source >= 0 && skipped <= MOST_LINES_SKIPPED; skipped++) {
        const [found] = allGeneratedPositionsFor(map, { source: String(source), line: line + skipped, column: 0 });
        if (found?.line) return { url, lineNumber: found.line - 1, columnNumber: found.column ?? 0 };
      }
    }
    return undefined;
  }

  lineAt({ url, lineNumber, columnNumber = 0 }: BuiltPlace): { shape: string; line: number } | undefined {
    const module = this.modules.get(url);
    const found = module && originalPositionFor(module.map, { line: lineNumber + 1, column: columnNumber });
    const shape = found?.source ? module?.shapes[Number(found.source)] : undefined;
    return shape !== undefined && found?.line ? { shape, line: found.line } : undefined;
  }
}
