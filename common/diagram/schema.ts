import * as z from "zod";

// The page's content security policy forbids the `eval` with which zod would compile its schemas.
z.config({ jitless: true });

export const FORMAT_VERSION = 1;

export const LIMITS = {
  bytes: 64 * 1024 * 1024,
  shapes: 100_000,
  connectors: 500_000,
  depth: 64,
  /** In the `via` of one connector. */
  bends: 100,
  lines: 4_000_000,
  /** Keys, values, lists and maps. */
  values: 4_000_000,
} as const;

export const KINDS = [
  "code",
  "assembly",
  "workflow",
  "group",
  "note",
  "file",
  "image",
  "end",
  "call",
  "llm",
  "approval",
] as const;

export const LOOKS = [
  "box",
  "ellipse",
  "diamond",
  "triangle-up",
  "triangle-down",
  "triangle-left",
  "triangle-right",
] as const;

const text = z.string("text");
const flag = z.boolean("true or false");
const number = z.number("a number");
const count = z.int("a whole number from 1").min(1, "a whole number from 1");
const duration = z.number("a number of milliseconds").min(0, "a number of milliseconds, not negative");
const length = number.min(0, "a size that is not negative");
const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const cap = z.enum(["none", "arrow", "diamond"], "none, arrow or diamond");
const end = z.union([z.string(), z.tuple([number, number]).readonly()], "a shape's id, or [x, y] for a free end");
const shapeSide = z.enum(["top", "right", "bottom", "left"], "top, right, bottom or left");
const side = z.enum(["ours", "theirs"]);
/** What a merge could not settle: one side deleted the record, or wanted another `value` (or none) in a field. */
const conflicts = z
  .array(
    z.union(
      [z.strictObject({ deletedBy: side }), z.strictObject({ field: text, side, value: z.unknown().optional() })],
      "a list of { deletedBy } and { field, side, value }",
    ),
    "a list of merge conflicts",
  )
  .readonly();

const names = z.array(text, "a list of names").readonly();
const mcpServer = z.strictObject({ mcp: text, only: names.optional(), env: names.optional() });

/** A shape's fields, in the order in which they are saved. */
export const shapeFields = z
  .object({
    kind: text,
    label: text,
    in: text,
    at: z.tuple([number, number, length, length], "[x, y, width, height]").readonly(),
    z: number,
    look: text,
    fill: text,
    stroke: text,
    textColor: text,
    textSize: number.min(6, "from 6 to 16").max(16, "from 6 to 16"),
    collapsed: flag,
    source: text,
    name: text,
    packet: text,
    workflow: text,
    start: flag,
    retry: z.strictObject(
      {
        attempts: count,
        delayMs: duration.optional(),
        backoff: z.enum(["fixed", "exponential"], "fixed or exponential").optional(),
      },
      "{ attempts, delayMs, backoff }",
    ),
    timeoutMs: duration,
    forEach: text,
    concurrency: count,
    into: text,
    model: text,
    baseUrl: text,
    system: text,
    temperature: number.min(0, "a number that is not negative"),
    maxTokens: count,
    schema: text,
    history: text,
    historyWindow: count.min(2, "a whole number from 2"),
    tools: z
      .array(z.union([z.string(), mcpServer], "names, and { mcp, only, env } for an MCP server"), "a list")
      .readonly(),
    maxSteps: count,
    src: text,
    language: z.enum(["typescript", "tsx"], "typescript or tsx"),
    data: text,
    conflicts,
    code: text,
  })
  .partial();

/** For scripts and editors. A file keeps a kind or a look that it does not know, but to ask for one is a mistake. */
export const knownShapeFields = shapeFields.extend({
  kind: z.enum(KINDS, `one of ${KINDS.join(", ")}`).optional(),
  look: z.enum(LOOKS, `one of ${LOOKS.join(", ")}`).optional(),
});

/** A connector's fields, in the order in which they are saved. */
export const connectorFields = z
  .object({
    from: end,
    to: end,
    label: text,
    when: z.union([value, z.array(value).min(1, "at least one value").readonly()], "a value or a list of values"),
    if: text,
    order: number,
    max: count,
    maxPer: z.enum(["run", "entry"], "run or entry"),
    onError: z.union([z.boolean(), z.string()], "true or an error's name"),
    errorMatch: text,
    arrow: z.enum(["end", "none", "both"], "end, none or both"),
    caps: z.tuple([cap, cap], "two of none, arrow and diamond").readonly(),
    route: z.enum(["elbow", "straight"], "elbow or straight"),
    fromSide: shapeSide,
    toSide: shapeSide,
    via: z
      .array(z.tuple([number, number], "[x, y]").readonly(), "a list of [x, y]")
      .max(LIMITS.bends, `at most ${LIMITS.bends} points`)
      .readonly(),
    labelAt: number.min(0, "from 0 to 1").max(1, "from 0 to 1"),
    stroke: text,
    data: text,
    conflicts,
  })
  .partial()
  .required({ from: true, to: true });

/** The diagram's own fields, beside `shapewright`, `shapes` and `connectors`, in the order in which they are saved. */
export const settingsFields = z
  .object({
    language: z.enum(["typescript", "csharp"], "typescript or csharp"),
    tsconfig: text,
    dependencies: z.record(z.string(), z.string("a version range"), "a map of package names to versions"),
    allowScripts: z.array(text, "a list of package names").readonly(),
    references: z.array(text, "a list of DLLs").readonly(),
    conflicts,
  })
  .partial();

export type ShapeFields = z.infer<typeof shapeFields>;
export type ConnectorFields = z.infer<typeof connectorFields>;
export type SettingsFields = z.infer<typeof settingsFields>;
export type LanguageName = NonNullable<SettingsFields["language"]>;
