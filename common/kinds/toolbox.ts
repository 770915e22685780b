import type { Kind, ToolEntry } from "./kind.ts";
import { KINDS } from "./list.ts";
import type { ShapeFields } from "./shape.ts";

/** What a new shape starts as. In its label, `#` stands for a number. */
export interface Preset extends Omit<ShapeFields, "in" | "at"> {
  readonly kind: string;
  readonly label: string;
}

export interface KindTool extends Omit<ToolEntry, "preset"> {
  readonly id: string;
  readonly icon: string;
  readonly preset: Preset;
}

const USUAL_RANK = 50;

/** The tools of all kinds, in the order in which each section shows them. */
export const KIND_TOOLS: readonly KindTool[] = KINDS.flatMap(({ name, drawing, tools }: Kind) =>
  Object.entries(tools).map(([id, tool]) => ({
    id,
    icon: drawing.icon,
    ...tool,
    preset: { kind: name, ...tool.preset },
  })),
).sort((a, b) => (a.rank ?? USUAL_RANK) - (b.rank ?? USUAL_RANK));

type ToolId<Each = (typeof KINDS)[number]> = Each extends Kind ? keyof Each["tools"] : never;

export const PRESETS = Object.fromEntries(KIND_TOOLS.map(({ id, preset }) => [id, preset])) as Readonly<
  Record<ToolId, Preset>
>;
