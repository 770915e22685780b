import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import type { Diagram } from "../../common/diagram/model.ts";
import type { ShapeFields } from "../../common/diagram/schema.ts";
import { readDiagram } from "../../common/format/read.ts";
import type { Modules } from "../compiler/core/toolchain.ts";
import { Compiler } from "../compiler/driver/compiler.ts";
import { type Finished, startNode } from "./processes.ts";

/** Shapes by id; bare text is a code shape's code. */
export type Shapes = Record<string, string | ShapeFields>;
/** `"a>b"` is a plain connector from a to b. */
export type Links = readonly (string | Record<string, unknown>)[];

export function diagramText(shapes: Shapes, links: Links = []): string {
  const records = Object.entries(shapes).map(([id, shape]) => [
    id,
    typeof shape === "string" ? { code: shape } : shape,
  ]);
  const connectors = links.map((link) =>
    typeof link === "string" ? { from: link.split(">")[0], to: link.split(">")[1] } : link,
  );
  return JSON.stringify({ shapewright: 1, shapes: Object.fromEntries(records), connectors });
}

export function parse(text: string): Diagram {
  const { diagram, diagnostics } = readDiagram(text);
  if (!diagram) throw new Error(JSON.stringify(diagnostics));
  return diagram;
}

/** One compiler for a whole test file, as in the app: quick, and it shows up stale state between builds. */
export class Workbench {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "workbench-")));
  readonly compiler = new Compiler(join(this.folder, "test.shapes"));

  constructor() {
    afterAll(async () => {
      await this.compiler.dispose();
      rmSync(this.folder, { recursive: true, force: true });
    });
  }

  async check(shapes: Shapes, links?: Links): Promise<readonly Diagnostic[]> {
    return (await this.compiler.check(parse(diagramText(shapes, links)))).diagnostics.filter(
      ({ severity }) => severity !== "hint",
    );
  }

  async buildDiagram(diagram: Diagram): Promise<Modules> {
    const { diagnostics, modules } = await this.compiler.build(diagram);
    expect(diagnostics.filter(({ severity }) => severity !== "hint")).toEqual([]);
    if (!modules) throw new Error("The build gave no modules.");
    return modules;
  }

  build(shapes: Shapes, links?: Links): Promise<Modules> {
    return this.buildDiagram(parse(diagramText(shapes, links)));
  }

  async run(shapes: Shapes, links?: Links, args: readonly string[] = []): Promise<Finished> {
    const launch = this.compiler.stage(await this.build(shapes, links));
    return startNode([...launch.args, ...args]).finished;
  }

  /** The lines that a program prints, which must end well. */
  async output(shapes: Shapes, links?: Links, args?: readonly string[]): Promise<string[]> {
    const { status, stdout, stderr } = await this.run(shapes, links, args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout.trimEnd().split("\n");
  }
}
