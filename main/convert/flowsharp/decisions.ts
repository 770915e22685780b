import { uniqueNamer } from "../../../common/base/file-names.ts";
import { groupBy } from "../../../common/base/graph.ts";
import { methodNameOf } from "../../../common/diagram/languages.ts";
import { roleOf } from "../../../common/diagram/meaning.ts";
import type { Connector, Diagram, Shape } from "../../../common/diagram/model.ts";
import { connectorId } from "../../../common/diagram/model.ts";
import { methodsNamed } from "../../compiler/csharp/syntax.ts";
import type { Element } from "./elements.ts";

const DECISION = /^(Diamond|AngleBracketBox)$/;
const END = { width: 64, height: 32, gap: 48 };

interface Draft extends Diagram {
  readonly shapes: Map<string, Shape>;
  readonly connectors: Map<string, Connector>;
}

/**
 * In FlowSharp, the corner by which a connector leaves a diamond says which answer it is for, and an answer without a
 * connector ends the run. Here the first is a `when`, and the second leads to an `end`.
 */
export function routeDecisions(diagram: Draft, placed: readonly (Element & { readonly shape: Shape })[]): void {
  const steps = [...diagram.connectors.values()].filter((connector) => roleOf(diagram, connector) === "step");
  const leaving = groupBy(steps, ({ from }) => from);
  const nameShape = uniqueNamer([...diagram.shapes.keys()]);
  for (const { kind, json, shape, box } of placed) {
    const routes = DECISION.test(kind) ? leaving.get(shape.id) : undefined;
    if (!routes || !methodsNamed(shape.code ?? "", methodNameOf(shape)).some(({ result }) => result === "bool"))
      continue;
    const isYesBelow = json.TruePath !== "LeftOrRight";
    const answers = routes.map((route) => ({ ...route, when: (route.fromSide === "bottom") === isYesBelow }));
    for (const answer of answers) diagram.connectors.set(answer.id, answer);
    const when = [true, false].find((wanted) => answers.every((answer) => answer.when !== wanted));
    if (when === undefined) continue;
    const [x = 0, y = 0] = shape.at ?? [];
    const [left, top] =
      when === isYesBelow
        ? [(box.width - END.width) / 2, box.height + END.gap]
        : [box.width + END.gap, (box.height - END.height) / 2];
    const to = nameShape("end");
    const at = [Math.round(x + left), Math.round(y + top), END.width, END.height] as const;
    diagram.shapes.set(to, { id: to, kind: "end", label: "End", in: shape.in, at, z: shape.z });
    const id = connectorId(shape.id, to, diagram.connectors);
    diagram.connectors.set(id, { id, from: shape.id, to, when });
  }
}
