import { groupBy } from "../../../common/base/graph.ts";
import { oneLine } from "../../../common/base/text.ts";
import { valueText } from "../../../common/format/fields.ts";
import { inlineText, inlineValue } from "../../../common/format/yaml-text.ts";
import { connectorCaption } from "../../../common/geometry/lettering.ts";
import type { Description, ShapeDescription, WorkflowDescription } from "./description.ts";
import type { Path } from "./paths.ts";

type Namer = (id: string) => string;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function shapeLine(
  { id, kind, label, exports = [], options }: ShapeDescription,
  references: readonly string[] = [],
): string {
  const details = [
    references.length > 0 && `references ${references.join(", ")}`,
    exports.length > 0 && `exports ${exports.join(", ")}`,
    ...Object.entries(options).map(([name, value]) => `${name}: ${valueText(value)}`),
  ].filter(Boolean);
  return `${kind} "${label}" (${id})${details.length > 0 ? `: ${details.join("; ")}` : ""}`;
}

function pathLine({ steps, turns, loopsTo }: Path, nameOf: Namer): string {
  const leaving = new Map(turns.map((turn) => [turn.from, turn]));
  const arrowAfter = (id: string): string => {
    const turn = leaving.get(id);
    const terms =
      turn && [turn.parallel && "in parallel", connectorCaption({ id, ...turn })].filter(Boolean).join(", ");
    return terms ? ` -[${terms}]-> ` : " -> ";
  };
  const onward = steps.map(
    (id, index) => nameOf(id) + (index < steps.length - 1 || loopsTo !== undefined ? arrowAfter(id) : ""),
  );
  return onward.join("") + (loopsTo === undefined ? "" : `back to ${nameOf(loopsTo)}`);
}

function workflowLines(
  { name, packet, steps, forks, paths, pathsCut, triggers = [] }: WorkflowDescription,
  nameOf: Namer,
): string[] {
  const body = [
    ...paths.map((path, index) => `${index + 1}. ${pathLine(path, nameOf)}`),
    ...(pathsCut ? [`There are more paths than these ${paths.length}.`] : []),
    ...forks.map(
      ({ after, branches, join }) =>
        `After ${nameOf(after)}, ${branches.map(nameOf).join(" and ")} run in parallel, and join at ${nameOf(join)}.`,
    ),
    ...triggers.flatMap(({ id, when, start, paths: own }) => [
      `${nameOf(id)} (${when}) starts at ${nameOf(start)}.`,
      ...indented(own.map((path, index) => `${index + 1}. ${pathLine(path, nameOf)}`)),
    ]),
  ];
  const why = steps.length === 0 ? "It has no steps." : "Its paths are unknown, because of a problem below.";
  return [`Paths through ${name}.Execute(packet: ${packet})`, ...indented(body.length > 0 ? body : [why])];
}

export function descriptionText({
  language,
  main,
  tsconfig,
  generate,
  layered,
  dependencies,
  allowScripts,
  models = {},
  assemblies,
  shapes,
  connectors,
  workflows,
  diagnostics,
}: Description): string {
  const labels = new Map(shapes.map(({ id, label }) => [id, label.trim() || id]));
  const nameOf: Namer = (id) => labels.get(id) ?? id;
  const members = groupBy(shapes, (shape) => shape.in);
  const references = new Map(assemblies.map(({ id, references }) => [id, references.map(nameOf)]));
  const tree = (container?: string): string[] =>
    (members.get(container) ?? []).flatMap((shape) => [
      shapeLine(shape, references.get(shape.id)),
      ...indented(tree(shape.id)),
    ]);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, ...indented(lines)] : [];
  const listed = (title: string, items: readonly string[] = []): string[] =>
    items.length > 0 ? [`${title} ${items.join(", ")}`] : [];
  const connectorLines = connectors.map((connector) => {
    const [from, to] = [connector.from, connector.to].map((end) =>
      typeof end === "string" ? nameOf(end) : "(free end)",
    );
    return `${from} -> ${to}: ${[connector.role, connectorCaption(connector)].filter(Boolean).join(", ")}`;
  });
  const sections = [
    [
      `Language: ${language}`,
      ...(main === undefined ? [] : [`Entry file: ${main}`]),
      ...(layered ? ["Layered: a file may import along a chain of arrows"] : []),
      ...(tsconfig === undefined ? [] : [`Compiler options: ${tsconfig}`]),
      ...(generate === undefined ? [] : [`Generated into: ${generate}`]),
      ...listed(
        "Packages:",
        Object.entries(dependencies).map(([name, range]) => `${name}@${range}`),
      ),
      ...listed("Install scripts allowed:", allowScripts),
      ...listed("The root program references", references.get(undefined)),
    ],
    section(
      "Models",
      Object.entries(models).map(([name, settings]) => `${inlineText(name)}: ${inlineValue(settings)}`),
    ),
    section("Shapes", tree()),
    section("Connectors", connectorLines),
    ...workflows.map((workflow) => workflowLines(workflow, nameOf)),
    section(
      "Problems",
      diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
    ),
  ];
  // A label must neither start a line of its own nor reach the terminal as an escape sequence.
  const clean = (line: string): string => (/^ */.exec(line)?.[0] ?? "") + oneLine(line);
  return sections
    .filter(({ length }) => length > 0)
    .map((lines) => `${lines.map(clean).join("\n")}\n`)
    .join("\n");
}
