import type { ConnectorFields, SettingsFields, ShapeFields } from "./schema.ts";

/** What a hand-written file held that has no meaning here, and that a save gives back. */
export interface Kept {
  /** Unknown fields as [name, YAML text], sorted by name. */
  readonly unknown?: readonly (readonly [string, string])[];
  /** Comment lines, each with its `#`. */
  readonly comments?: readonly string[];
}

export interface Shape extends Readonly<ShapeFields>, Kept {
  readonly id: string;
  readonly kind: string;
}

export interface Connector extends Readonly<ConnectorFields>, Kept {
  /** Not saved: reading derives it from the ends, as `from->to`. */
  readonly id: string;
}

export interface Settings extends Readonly<SettingsFields>, Kept {}

export type End = Connector["from"];

export interface Diagram {
  readonly settings: Settings;
  readonly shapes: ReadonlyMap<string, Shape>;
  readonly connectors: ReadonlyMap<string, Connector>;
}

export function emptyDiagram(): Diagram {
  return { settings: {}, shapes: new Map(), connectors: new Map() };
}

/** A diagram as it is now, which later edits of a store leave alone. */
export function copyOf({ settings, shapes, connectors }: Diagram): Diagram {
  return { settings, shapes: new Map(shapes), connectors: new Map(connectors) };
}

export function labelOf(shape: Shape): string {
  return shape.label ?? shape.id;
}

export function isContainer(shape: Shape): boolean {
  return shape.kind === "assembly" || shape.kind === "workflow" || shape.kind === "group";
}

export function shapeAtEnd(diagram: Diagram, end: End): Shape | undefined {
  return typeof end === "string" ? diagram.shapes.get(end) : undefined;
}

export function containerOf(diagram: Diagram, shape: Shape): Shape | undefined {
  return shape.in === undefined ? undefined : diagram.shapes.get(shape.in);
}

/** The containers around a shape, innermost first. */
export function ancestorsOf(diagram: Diagram, shape: Shape): Shape[] {
  const ancestors: Shape[] = [];
  for (let next = containerOf(diagram, shape); next; next = containerOf(diagram, next)) ancestors.push(next);
  return ancestors;
}

/** The assembly that a shape is, or is in; none for the root program. */
export function assemblyOf(diagram: Diagram, shape: Shape): Shape | undefined {
  return shape.kind === "assembly" ? shape : ancestorsOf(diagram, shape).find((outer) => outer.kind === "assembly");
}

/** The workflow that holds a shape directly, looking through groups. */
export function workflowOf(diagram: Diagram, shape: Shape): Shape | undefined {
  const outer = ancestorsOf(diagram, shape).find(({ kind }) => kind === "workflow" || kind === "assembly");
  return outer?.kind === "workflow" ? outer : undefined;
}

/** Orders text by code unit, so that the result is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function connectorId(from: End, to: End, taken: { has(id: string): boolean }): string {
  const base = `${from}->${to}`;
  if (!taken.has(base)) return base;
  // Doubling and then halving, so that thousands of connectors between the same ends do not each count up.
  let [used, free] = [1, 2];
  while (taken.has(`${base}#${free}`)) [used, free] = [free, free * 2];
  while (free - used > 1) {
    const middle = Math.floor((used + free) / 2);
    if (taken.has(`${base}#${middle}`)) used = middle;
    else free = middle;
  }
  return `${base}#${free}`;
}
