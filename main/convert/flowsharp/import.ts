import { existsSync } from "node:fs";
import { isAbsolute, relative, resolve, sep, win32 } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { uniqueNamer } from "../../../common/base/file-names.ts";
import { groupBy } from "../../../common/base/graph.ts";
import { listOf, oneLine } from "../../../common/base/text.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import type { Connector, Diagram, End, Settings } from "../../../common/diagram/model.ts";
import { connectorId, shapeAtEnd } from "../../../common/diagram/model.ts";
import { patched } from "../../../common/edit/shapes.ts";
import { readDiagram } from "../../../common/format/read.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { bottom, centre, difference, distance, ORIGIN, right } from "../../../common/geometry/box.ts";
import { type Side, sideAt } from "../../../common/geometry/outline.ts";
import { absoluteBox, toAt } from "../../../common/geometry/placement.ts";
import { holdsSource, isAssembly, isWorkflow } from "../../../common/kinds/traits.ts";
import { warning } from "../../compiler/core/problems.ts";
import { FileError } from "../../platform/file-error.ts";
import type { Imported } from "../project/import.ts";
import { routeDecisions } from "./decisions.ts";
import type { Element, Tip } from "./elements.ts";
import { readElements } from "./elements.ts";
import { fragmentsAmong } from "./fragments.ts";
import { findLibraries } from "./libraries.ts";
import type { Drawn } from "./membership.ts";
import { containersOf } from "./membership.ts";
import { pythonEntryAmong } from "./python-entry.ts";
import { chosenColour, dataOf, isKnownKind, shapeOf } from "./shapes.ts";

const CONNECTOR = /^(DiagonalConnector|DynamicConnector\w*|HorizontalLine|VerticalLine)$/;
/** FlowSharp leaves an attached end a few pixels off its shape. */
const ATTACHED_WITHIN = 8;

/** Where the `.fsd` file is, and where the diagram will be; either may not be known. */
export interface Folders {
  readonly source?: string;
  readonly target?: string;
}

function pathFor(found: string, { target }: Folders): string {
  return (target ? relative(target, found) : found).split(sep).join("/");
}

/** FlowSharp keeps Windows paths, which often name the author's own machine. A file of that name nearby is taken instead. */
function locator({ source, target }: Folders): (path: string) => string {
  return (path) => {
    const candidates = [win32.isAbsolute(path) ? [] : path.replaceAll("\\", "/"), win32.basename(path)].flat();
    const found = source && candidates.map((name) => resolve(source, name)).find((full) => existsSync(full));
    return found ? pathFor(found, { target }) : (candidates[0] ?? path);
  };
}

function placedShapes(
  elements: readonly Element[],
  fileName: string,
  locate: (path: string) => string,
): (Element & Drawn)[] {
  const nameShape = uniqueNamer();
  const fragments = fragmentsAmong(elements);
  const drawn = elements.map((element): Element & Drawn => {
    const words = (element.text || element.kind)
      .slice(0, 1000)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? ["shape"];
    const id = nameShape(words.join("-").slice(0, 24));
    return { ...element, guid: element.id, shape: shapeOf(element, id, locate, fragments.has(element)) };
  });
  const containers = containersOf(drawn, fileName);
  return drawn.map((item, index) => {
    const container = containers.get(item);
    const at = toAt({ ...item.box, ...difference(item.box, container?.box ?? ORIGIN) });
    return { ...item, shape: patched(item.shape, { in: container?.shape.id, at, z: drawn.length - index }) };
  });
}

/** A plain line stores no ends: it runs along the middle of its rectangle. */
function tipsOf({ kind, box, tips: [start, end] }: Element): Element["tips"] {
  if (!kind.endsWith("Line") || distance(start.point, end.point) > 0) return [start, end];
  const [x, y] = [Math.round(centre(box).x), Math.round(centre(box).y)];
  const [first, last] =
    kind === "VerticalLine"
      ? [
          { x, y: box.y },
          { x, y: bottom(box) },
        ]
      : [
          { x: box.x, y },
          { x: right(box), y },
        ];
  return [
    { ...start, point: first },
    { ...end, point: last },
  ];
}

/** Steps run from start to end, whatever the caps. Any other connector points where its arrowhead does. */
function connectorOf(
  element: Element,
  diagram: Diagram,
  idOf: ReadonlyMap<string, string>,
  sides: ReadonlyMap<string, Side>,
): Connector {
  const endOf = ({ on, point }: Tip): End => idOf.get(on) ?? [point.x, point.y];
  const [start, end] = tipsOf(element);
  const isStep = roleOf(diagram, { from: endOf(start), to: endOf(end) }) === "step";
  const [tail, head] = !isStep && start.cap === "arrow" && end.cap !== "arrow" ? [end, start] : [start, end];
  const arrow = isStep ? undefined : head.cap !== "arrow" ? "none" : tail.cap === "arrow" ? "both" : undefined;
  const areUsual =
    tail.cap === (arrow === "both" ? "arrow" : "none") && head.cap === (arrow === "none" ? "none" : "arrow");
  const [from, to] = [endOf(tail), endOf(head)];
  const sideOf = (tip: Tip): Side | undefined => {
    const shape = shapeAtEnd(diagram, endOf(tip));
    const recorded = sides.get(`${tip.on} ${element.id} ${tip === start ? "start" : "end"}`);
    return shape && (recorded ?? sideAt(absoluteBox(diagram, shape), tip.point, ATTACHED_WITHIN));
  };
  return patched<Connector>(
    { id: connectorId(from, to, diagram.connectors), from, to },
    {
      arrow,
      caps: areUsual ? undefined : [tail.cap, head.cap],
      label: element.text || undefined,
      route: element.kind.startsWith("Dynamic") ? undefined : "straight",
      fromSide: sideOf(tail),
      toSide: sideOf(head),
      stroke: chosenColour(element.colours.stroke, "#000000"),
      data: dataOf(element.json),
    },
  );
}

function reportOn(elements: readonly Element[], diagram: Diagram): Diagnostic[] {
  const strangers = groupBy(
    elements.filter(({ kind }) => !isKnownKind(kind)),
    ({ kind }) => kind,
  );
  const twoWay = [...diagram.connectors.values()].filter(
    ({ from, to, arrow }) => arrow === "both" && roleOf(diagram, { from, to }) === "reference",
  );
  return [
    ...[...strangers].map(([kind, some]) =>
      warning(
        "unknown-kind",
        `${oneLine(kind)} has no counterpart here. Kept as code shapes, with their labels, code and data: ${listOf(some.map(({ text }) => oneLine(text)))}.`,
      ),
    ),
    ...elements
      .filter(({ json }) => "unreadableJson" in json)
      .map(({ text }) =>
        warning("bad-json", `The Json of "${oneLine(text)}" cannot be read. It is kept in the shape's \`data\`.`),
      ),
    ...twoWay.map(({ from, to }) =>
      warning(
        "two-way-arrow",
        `The connector between "${from}" and "${to}" has two arrowheads, so it is not a reference.`,
      ),
    ),
  ];
}

/** A FlowSharp diagram as ours, with a report of what has no counterpart. It throws a `FileError`. */
export function importFlowSharp(text: string, fileName: string, folders: Folders = {}): Imported {
  const elements = readElements(text, fileName);
  const locate = locator(folders);
  const boxes = elements.filter(({ kind }) => !CONNECTOR.test(kind));
  const drawn = placedShapes(boxes, fileName, locate);
  const libraries = findLibraries(
    drawn.map(({ shape }) => shape),
    boxes.flatMap(({ json: { AssyRef } }) => (typeof AssyRef === "string" && AssyRef.trim()) || []),
    folders.source,
  );
  const references = libraries.references.map((name) => (isAbsolute(name) ? pathFor(name, folders) : name));
  const isProgram = drawn.some(
    ({ shape }) => (holdsSource(shape) && shape.code) || isAssembly(shape) || isWorkflow(shape),
  );
  const python = isProgram ? undefined : pythonEntryAmong(drawn.map(({ shape }) => shape));
  const diagram = {
    settings: patched<Settings>(
      {},
      {
        language: isProgram ? "csharp" : undefined,
        main: python?.main,
        references: references.length > 0 ? references : undefined,
      },
    ),
    shapes: new Map(drawn.map(({ shape }) => [shape.id, shape])),
    connectors: new Map<string, Connector>(),
  };
  const idOf = new Map(drawn.flatMap(({ guid, shape }) => (/[^0-]/.test(guid) ? [[guid, shape.id]] : [])));
  const sides = new Map(
    boxes.flatMap(({ id, grips }) => grips.map(({ connector, end, side }) => [`${id} ${connector} ${end}`, side])),
  );
  for (const element of elements.filter(({ kind }) => CONNECTOR.test(kind))) {
    const connector = connectorOf(element, diagram, idOf, sides);
    diagram.connectors.set(connector.id, connector);
  }
  routeDecisions(diagram, drawn);
  const fault = readDiagram(writeDiagram(diagram)).diagnostics.find(({ severity }) => severity === "error");
  if (fault) throw new FileError(`${fileName} cannot be imported: ${fault.message}`);
  return {
    diagram,
    diagnostics: [...libraries.diagnostics, ...(python?.diagnostics ?? []), ...reportOn(boxes, diagram)],
  };
}
