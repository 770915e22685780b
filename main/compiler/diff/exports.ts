import { oneLine, titleOf } from "../../../common/base/text.ts";
import { packetTypeOf } from "../../../common/diagram/meaning.ts";
import { assemblyOf, type Diagram, type Shape } from "../../../common/diagram/model.ts";
import { holdsTypeScript, isWorkflow } from "../../../common/kinds/traits.ts";
import type { DiagramChange } from "../../../common/protocol/changes.ts";
import { exportsOf, type Guarantees } from "./signatures.ts";

interface Offer {
  readonly shape: Shape;
  readonly name: string;
  readonly assembly?: string;
  readonly promises: Guarantees;
}

const codeOf = (shape: Shape | undefined): string => (holdsTypeScript(shape) ? (shape?.code ?? "") : "");

function offersOf(diagram: Diagram, id: string): Offer[] | undefined {
  const shape = diagram.shapes.get(id);
  if (!shape) return [];
  const exports = exportsOf(codeOf(shape));
  const assembly = assemblyOf(diagram, shape)?.id;
  return exports && [...exports].map(([name, promises]) => ({ shape, name, assembly, promises }));
}

function changeOf({ shape, name }: Offer, type: DiagramChange["type"], what: string): DiagramChange {
  const message = `${what} ${oneLine(name)} ${type === "added" ? "to" : type === "removed" ? "from" : "in"} "${titleOf(shape)}"`;
  return { impact: type === "added" ? "minor" : "breaking", type, subject: "export", message, shape: shape.id, name };
}

/** Compares what the shapes export. An export that moves to another shape of its assembly is still the same one. */
export function exportChanges(before: Diagram, after: Diagram): DiagramChange[] {
  const changes: DiagramChange[] = [];
  const [old, fresh] = [[] as Offer[], new Set<Offer>()];
  for (const id of new Set([...before.shapes.keys(), ...after.shapes.keys()])) {
    const [was, is] = [before.shapes.get(id), after.shapes.get(id)];
    if (codeOf(was) === codeOf(is) && (was && assemblyOf(before, was)?.id) === (is && assemblyOf(after, is)?.id))
      continue;
    const [earlier = [], later] = [offersOf(before, id), offersOf(after, id)];
    if (later) old.push(...earlier);
    for (const offer of later ?? []) fresh.add(offer);
    if (later || !is || earlier.length === 0) continue;
    const message = `The code of "${titleOf(is)}" no longer parses, so it exports nothing`;
    changes.push({ impact: "breaking", type: "removed", subject: "export", message, shape: id });
  }

  const successors = new Map<Offer, Offer>();
  for (const keyOf of [
    ({ assembly, name, shape }: Offer): string => JSON.stringify([assembly, name, shape.id]),
    ({ assembly, name, shape }: Offer): string => JSON.stringify([assembly, name, name === "default" && shape.id]),
  ]) {
    const waiting = new Map([...fresh].map((offer) => [keyOf(offer), offer]));
    for (const offer of old) {
      const successor = !successors.has(offer) && waiting.get(keyOf(offer));
      if (successor && fresh.delete(successor)) successors.set(offer, successor);
    }
  }

  const packets = new Set([...before.shapes.values()].filter(isWorkflow).map(packetTypeOf));
  for (const offer of old) {
    const successor = successors.get(offer);
    if (!successor) changes.push(changeOf(offer, "removed", "Removed the export"));
    else if ([...offer.promises].some((promise) => !successor.promises.has(promise)))
      changes.push(
        changeOf(
          successor,
          "changed",
          packets.has(offer.name) ? "Changed the packet type" : "Changed the type of the export",
        ),
      );
  }
  // A new shape's exports go without saying.
  const added = [...fresh].filter(({ shape }) => before.shapes.has(shape.id));
  return [...changes, ...added.map((offer) => changeOf(offer, "added", "Added the export"))];
}
