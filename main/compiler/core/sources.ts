import { basename, dirname } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { packageOf } from "../../../common/base/packages.ts";
import { listOf, titleOf } from "../../../common/base/text.ts";
import { languageNameOf, languageOf } from "../../../common/diagram/languages.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import {
  assemblyOf,
  type Connector,
  type Diagram,
  type End,
  labelOf,
  type Shape,
  shapeAtEnd,
} from "../../../common/diagram/model.ts";
import type { ReadResult } from "../../../common/format/read.ts";
import { PRESETS } from "../../../common/kinds/toolbox.ts";
import type { AssemblyShape } from "../../../common/kinds/traits.ts";
import { isAssembly, isText, ownField } from "../../../common/kinds/traits.ts";
import { isFile } from "../../platform/paths.ts";
import { loadWithCode } from "../../workspace/linked-files.ts";
import { packageFolder } from "../../workspace/packages/installed.ts";
import { sourcePath } from "../../workspace/source-path.ts";
import { error, warning } from "./problems.ts";

/** Where a shape that was taken from another file really is. */
export interface Origin {
  readonly path: string;
  readonly diagram: Diagram;
  readonly shape: Shape;
  /** The assembly in the diagram being built that brought it in. */
  readonly through: string;
}

export interface WholeDiagram {
  readonly diagram: Diagram;
  readonly origins: ReadonlyMap<string, Origin>;
  readonly diagnostics: readonly Diagnostic[];
}

type Place = Omit<Origin, "through" | "shape"> & { readonly shape: AssemblyShape };

function isStandIn(shape: Shape): boolean {
  return ownField(shape, "source") !== undefined;
}

class Gatherer {
  readonly shapes: Map<string, Shape>;
  readonly connectors: Map<string, Connector>;
  readonly origins = new Map<string, Origin>();
  readonly diagnostics: Diagnostic[] = [];
  private readonly host: Diagram;
  private readonly files = new Map<string, ReadResult>();
  /** The id here of each assembly that has been taken in, by its record in its own file. */
  private readonly ids = new Map<Shape, string>();
  private readonly pending: [string, Origin][] = [];

  constructor(diagram: Diagram, path: string) {
    this.host = diagram;
    this.shapes = new Map(diagram.shapes);
    this.connectors = new Map(diagram.connectors);
    this.files.set(path, { diagram, diagnostics: [] });
    for (const shape of diagram.shapes.values()) if (isAssembly(shape)) this.ids.set(shape, shape.id);
  }

  /** Follows `source` from file to file until it finds the assembly itself. */
  private async locate(start: Place, through: string): Promise<Place | undefined> {
    const fail = (message: string, help?: string): undefined => {
      this.diagnostics.push(
        error("bad-source", `Assembly "${titleOf(start.shape)}" ${message}`, { shape: through, help }),
      );
    };
    const passed = new Set<Shape>();
    let place = start;
    while (place.shape.source !== undefined) {
      const { shape } = place;
      if (passed.has(shape)) return fail("is in no file: its `source` leads in a circle.");
      passed.add(shape);
      const path = sourcePath(dirname(place.path), place.shape.source);
      const name = packageOf(place.shape.source) ?? "";
      const isListed = Object.hasOwn(place.diagram.settings.dependencies ?? {}, name);
      if (isListed && !isFile(path) && !packageFolder(dirname(place.path), name))
        return fail(`comes from the package "${name}", which is not installed yet.`, "A build installs it.");
      const read = this.files.get(path) ?? (await loadWithCode(path));
      this.files.set(path, read);
      const fault = read.diagnostics.find(({ severity }) => severity === "error");
      if (!read.diagram)
        return fail(`comes from ${shape.source}${fault?.line ? `, line ${fault.line}` : ""}: ${fault?.message}`);
      const assemblies = [...read.diagram.shapes.values()].filter(isAssembly);
      const [found, ...others] = assemblies.filter((other) => labelOf(other) === labelOf(shape));
      if (!found || others.length > 0) {
        const help = assemblies.length > 0 ? `Its assemblies are ${listOf(assemblies.map(titleOf))}.` : undefined;
        return fail(
          `comes from ${shape.source}, which has ${found ? "more than one" : "no"} assembly of that label.`,
          help,
        );
      }
      place = { path, diagram: read.diagram, shape: found };
    }
    if (languageNameOf(place.diagram) === languageNameOf(this.host)) return place;
    const [theirs, ours] = [languageOf(place.diagram).title, languageOf(this.host).title];
    const problem = `comes from ${basename(place.path)}, which is a ${theirs} diagram, and this one is ${ours}.`;
    const help = "A diagram can take assemblies only from those that have the same `language`.";
    if (place.diagram.settings.language === "csharp") return fail(problem, help);
    // The file may hold C# and only have left out its `language`.
    if (start.shape !== place.shape)
      this.diagnostics.push(
        warning("bad-source", `Assembly "${titleOf(start.shape)}" ${problem}`, { shape: through, help }),
      );
    return place;
  }

  /** The id here of an assembly of any file, which is taken in under `id` if it is new. */
  async admit(start: Place, id: string, through: string): Promise<string | undefined> {
    const place = await this.locate(start, through);
    if (!place) return undefined;
    if (!this.ids.has(place.shape)) {
      this.ids.set(place.shape, id);
      this.shapes.set(id, { ...place.shape, id, in: this.shapes.get(id)?.in });
      this.origins.set(id, { ...place, through });
      this.pending.push([id, { ...place, through }]);
    }
    return this.ids.get(place.shape);
  }

  async copyMembers(): Promise<void> {
    for (const [id, origin] of this.pending) {
      const { diagram, shape: assembly, through } = origin;
      const idHere = (inner: End | undefined): string => (inner === assembly.id ? id : `${id}/${inner}`);
      const isInside = (shape?: Shape): boolean => shape !== undefined && assemblyOf(diagram, shape) === assembly;
      for (const shape of diagram.shapes.values()) {
        if (shape === assembly || !isInside(shape)) continue;
        this.shapes.set(idHere(shape.id), { ...shape, id: idHere(shape.id), in: idHere(shape.in) });
        this.origins.set(idHere(shape.id), { ...origin, shape });
      }
      for (const connector of diagram.connectors.values()) {
        const role = roleOf(diagram, connector);
        const end = shapeAtEnd(diagram, connector.to);
        const target = end && assemblyOf(diagram, end);
        if (role === "documentation" || !target || !isInside(shapeAtEnd(diagram, connector.from))) continue;
        const to =
          role === "step"
            ? idHere(connector.to)
            : await this.admit({ ...origin, shape: target }, idHere(target.id), through);
        const copyId = `${id}/${connector.id}`;
        if (to !== undefined)
          this.connectors.set(copyId, { ...connector, id: copyId, from: idHere(connector.from), to });
      }
    }
  }

  /** Makes a second stand-in for one assembly a plain group, and gives its connectors to the first. */
  merge(standIn: Shape, into: string): void {
    this.shapes.set(standIn.id, { ...standIn, kind: PRESETS.group.kind });
    const moved = (end: End): End => (end === standIn.id ? into : end);
    for (const connector of this.connectors.values()) {
      this.connectors.set(connector.id, { ...connector, from: moved(connector.from), to: moved(connector.to) });
    }
  }
}

/** Takes in each assembly that has a `source`, with the assemblies that it references in its own file. */
export async function gatherSources(diagram: Diagram, path: string): Promise<WholeDiagram> {
  const standIns = [...diagram.shapes.values()]
    .filter(isAssembly)
    .filter(isStandIn)
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  if (standIns.length === 0) return { diagram, origins: new Map(), diagnostics: [] };
  const gatherer = new Gatherer(diagram, path);
  for (const shape of standIns) {
    const id = await gatherer.admit({ path, diagram, shape }, shape.id, shape.id);
    if (id !== undefined && id !== shape.id) gatherer.merge(shape, id);
  }
  for (const shape of diagram.shapes.values()) {
    const assembly = assemblyOf(diagram, shape);
    if (!assembly || assembly === shape || !isStandIn(assembly) || isText(shape)) continue;
    const message = `"${titleOf(shape)}" is inside "${titleOf(assembly)}", whose shapes live in ${assembly.source}.`;
    gatherer.diagnostics.push(
      error("bad-source", message, { shape: shape.id, help: "Move it out, or into that file." }),
    );
  }
  await gatherer.copyMembers();
  const { shapes, connectors, origins, diagnostics } = gatherer;
  return { diagram: { settings: diagram.settings, shapes, connectors }, origins, diagnostics };
}

/** Puts a diagnostic about another file's shape on the assembly that stands for it. */
export function relocate(diagnostic: Diagnostic, origins: WholeDiagram["origins"]): Diagnostic {
  const origin = diagnostic.shape === undefined ? undefined : origins.get(diagnostic.shape);
  if (!origin || diagnostic.shape === origin.through) return diagnostic;
  const { code, severity, help, line, column } = diagnostic;
  const place = `${titleOf(origin.shape)}${line ? `:${line}:${column}` : ""}`;
  const message = `In ${basename(origin.path)}, ${place}: ${diagnostic.message}`;
  return {
    code,
    severity,
    message,
    help,
    shape: origin.through,
    elsewhere: { path: origin.path, shape: origin.shape.id, line, column },
  };
}
