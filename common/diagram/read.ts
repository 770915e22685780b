import { type Diagnostic, hasErrors } from "../diagnostic.ts";
import { type Connector, connectorId, type Diagram, type Kept, type Shape } from "./model.ts";
import { badFile, type Finding, isBlank, readFields, suggestion } from "./read-fields.ts";
import { checkContainers, settleOrder, unknownShape } from "./read-structure.ts";
import { connectorFields, FORMAT_VERSION, KINDS, LIMITS, LOOKS, settingsFields, shapeFields } from "./schema.ts";
import { inlineNode } from "./yaml-text.ts";
import { type MapNode, parseYaml, type YamlComment, YamlFault, type YamlNode } from "./yaml-tree.ts";

export interface ReadResult {
  /** Absent if any diagnostic is an error. */
  readonly diagram?: Diagram;
  readonly diagnostics: readonly Diagnostic[];
}

const MOST_FINDINGS = 200;
const HEADER = `shapewright: ${FORMAT_VERSION}`;

type Commented = { offset: number; record: { comments?: Kept["comments"] } };

function checkVersion(root: YamlNode | undefined): asserts root is MapNode {
  if (!root || isBlank(root)) throw new YamlFault(`The file is empty. A diagram starts with "${HEADER}".`, 0);
  const version = root.type === "map" ? root.entries.get("shapewright") : undefined;
  if (!version) throw new YamlFault(`This is not a Shapewright diagram: it has no line "${HEADER}".`, 0);
  const found = version.value.type === "scalar" ? Number(version.value.text) : Number.NaN;
  if (found === FORMAT_VERSION) return;
  const message =
    found > FORMAT_VERSION
      ? `This file has format version ${found}, which is newer than this Shapewright reads (${FORMAT_VERSION}). Update Shapewright to open it.`
      : `The format version must be ${FORMAT_VERSION}, but the file has ${inlineNode(version.value).slice(0, 60)}.`;
  throw new YamlFault(message, version.offset);
}

/** A known name in any letter case becomes that name; another is kept, with a warning. */
function knownName(field: "kind" | "look", name: string, id: string, offset: number, findings: Finding[]): string {
  const known: readonly string[] = field === "kind" ? KINDS : LOOKS;
  if (known.includes(name.toLowerCase())) return name.toLowerCase();
  const message = `Shape "${id}" has an unknown ${field} "${name}", which is kept but does nothing.`;
  findings.push({
    code: `unknown-${field}`,
    severity: "warning",
    message,
    help: suggestion(name, known),
    offset,
    shape: id,
  });
  return name;
}

function readShapes(node: YamlNode | undefined, findings: Finding[], owners: Commented[]): Map<string, Shape> {
  const shapes = new Map<string, Shape>();
  if (!node || isBlank(node)) return shapes;
  if (node.type !== "map") throw new YamlFault('"shapes" must map each id to its shape.', node.offset);
  if (node.entries.size > LIMITS.shapes) {
    throw new YamlFault(`The file has ${node.entries.size} shapes; the limit is 100,000.`, node.offset);
  }
  for (const [id, { offset, value }] of node.entries) {
    if (value.type !== "map" && !isBlank(value)) {
      findings.push(badFile(`Shape "${id}" must be a map of fields, such as "label" and "code".`, offset));
    }
    const fields =
      value.type === "map" ? readFields(value, shapeFields, { title: `Shape "${id}"`, shape: id }, findings) : {};
    const shape = { ...fields, id, kind: knownName("kind", fields.kind ?? "code", id, offset, findings) };
    if (shape.look !== undefined) shape.look = knownName("look", shape.look, id, offset, findings);
    shapes.set(id, shape);
    owners.push({ offset, record: shape });
  }
  checkContainers(shapes, (id) => node.entries.get(id)?.offset ?? 0, findings);
  return shapes;
}

function readConnectors(
  node: YamlNode | undefined,
  shapes: ReadonlyMap<string, Shape>,
  findings: Finding[],
  owners: Commented[],
): Map<string, Connector> {
  const connectors = new Map<string, Connector>();
  if (!node || isBlank(node)) return connectors;
  if (node.type !== "list")
    throw new YamlFault('"connectors" must be a list, such as "- { from: a, to: b }".', node.offset);
  const repeats = new Map<string, number>();
  for (const item of node.items) {
    const { from, to, ...fields } =
      item.type === "map" ? readFields(item, connectorFields, { title: "A connector" }, findings) : {};
    if (from === undefined || to === undefined) {
      const help = "Each is a shape's id, or [x, y] for a free end.";
      findings.push(badFile('A connector needs both "from" and "to".', item.offset, help));
      continue;
    }
    for (const end of [from, to]) {
      if (typeof end !== "string" || shapes.has(end)) continue;
      const message = `The connector from "${from}" to "${to}" names "${end}", but no shape has that id.`;
      unknownShape(message, end, item.offset, shapes.keys(), findings);
    }
    const ends = `${from}->${to}`;
    const repeat = (repeats.get(ends) ?? 0) + 1;
    repeats.set(ends, repeat);
    const connector = { ...fields, from, to, id: connectorId(from, repeat === 1 ? to : `${to}#${repeat}`, connectors) };
    connectors.set(connector.id, connector);
    owners.push({ offset: item.offset, record: connector });
  }
  return connectors;
}

/** A comment goes with the record whose line it ends or whose fields it stands among, else with the next record. */
function attachComments(comments: readonly YamlComment[], owners: Commented[], source: string): void {
  owners.sort((a, b) => a.offset - b.offset);
  const columnOf = (offset: number): number => offset - source.lastIndexOf("\n", offset);
  const gathered = new Map<Commented["record"], string[]>();
  let before = 0;
  for (const comment of comments) {
    while ((owners[before + 1]?.offset ?? Number.POSITIVE_INFINITY) <= comment.offset) before++;
    const previous = owners[before];
    if (!previous) return;
    const within =
      comment.trails !== undefined ||
      comment.offset < previous.offset ||
      columnOf(comment.offset) > Math.max(3, columnOf(previous.offset));
    const { record } = within ? previous : (owners[before + 1] ?? previous);
    const lines = gathered.get(record) ?? [];
    lines.push(comment.text);
    gathered.set(record, lines);
    record.comments = lines;
  }
}

function build(source: string, findings: Finding[]): Diagram {
  const conflict = /^(<{7}|>{7})( |$)/m.exec(source);
  if (conflict)
    throw new YamlFault(
      "The file holds git conflict markers. Keep one side of each conflict and remove the markers.",
      conflict.index,
    );
  const { root, comments } = parseYaml(source);
  checkVersion(root);
  const elsewhere = ["shapewright", "shapes", "connectors"];
  const settings = readFields(root, settingsFields, { title: "The diagram", elsewhere }, findings);
  const owners: Commented[] = [...root.entries]
    .filter(([name]) => name !== "shapes" && name !== "connectors")
    .map(([, { offset }]) => ({ offset, record: settings }));
  const shapes = readShapes(root.entries.get("shapes")?.value, findings, owners);
  const connectors = readConnectors(root.entries.get("connectors")?.value, shapes, findings, owners);
  attachComments(comments, owners, source);
  settleOrder(connectors);
  return { settings, shapes, connectors };
}

function locate(findings: Finding[], source: string): Diagnostic[] {
  const errorsFirst = findings.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  let line = 1;
  let lineStart = 0;
  return errorsFirst
    .slice(0, MOST_FINDINGS)
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, shape, ...finding }) => {
      // With a shape, a line would mean a line of its code.
      if (shape !== undefined) return { ...finding, shape };
      for (let end = source.indexOf("\n", lineStart); end >= 0 && end < offset; end = source.indexOf("\n", lineStart)) {
        [line, lineStart] = [line + 1, end + 1];
      }
      return { ...finding, line, column: offset - lineStart + 1 };
    });
}

/** Reads `.shapes` text, from a file or the clipboard. It never throws on bad input. */
export function readDiagram(text: string): ReadResult {
  if (text.length > LIMITS.bytes) {
    return {
      diagnostics: [
        { code: "bad-file", severity: "error", message: "The diagram is larger than the limit of 64 MiB." },
      ],
    };
  }
  const source = text
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/(?<!\n)$/, "\n");
  const findings: Finding[] = [];
  let diagram: Diagram | undefined;
  try {
    diagram = build(source, findings);
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    findings.push(badFile(error.message, error.offset));
  }
  const diagnostics = locate(findings, source);
  return hasErrors(diagnostics) ? { diagnostics } : { diagram, diagnostics };
}
