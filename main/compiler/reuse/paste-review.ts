import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { reachable } from "../../../common/base/graph.ts";
import { packetTypeOf } from "../../../common/diagram/meaning.ts";
import { assemblyOf, type Diagram, workflowOf } from "../../../common/diagram/model.ts";
import type { DiagramStore } from "../../../common/diagram/store.ts";
import { fragmentOf } from "../../../common/edit/clipboard.ts";
import { readDiagram } from "../../../common/format/read.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { isWorkflow, kindOf, namesUsedBy } from "../../../common/kinds/traits.ts";
import type { PasteReview } from "../../../common/protocol/api.ts";
import { NAME_NOT_FOUND } from "../typescript/check/explain.ts";
import { findClashes } from "./clashes.ts";
import { linkAlone } from "./link-alone.ts";

export interface Copy {
  readonly text: string;
  /** The whole diagram, as it was when the copy was made. */
  readonly source: DiagramStore;
}

function missingName(
  target: Diagram,
  { code, message, shape: id, line, column = 1, endColumn = 1 }: Diagnostic,
): string | undefined {
  const isAboutName =
    ["missing-reference", "missing-packet", "private-step", "unknown-tool"].includes(code) ||
    NAME_NOT_FOUND.has(Number(code.slice(2)));
  const shape = isAboutName && id !== undefined ? target.shapes.get(id) : undefined;
  if (isWorkflow(shape)) return packetTypeOf(shape);
  if (shape && kindOf(shape).namesUsed)
    return namesUsedBy(shape).find((name) => message.includes(`"${name}" `) || message.includes(`'${name}'`));
  return line === undefined ? undefined : shape?.code?.split("\n")[line - 1]?.slice(column - 1, endColumn - 1);
}

/** The shapes that gave the copy some names, and those that they need in turn and the target lacks. */
function providersOf(
  { text, source }: Copy,
  names: ReadonlySet<string>,
  isVisible: (name: string) => boolean,
): string[] {
  const copied = new Set(readDiagram(text).diagram?.shapes.keys());
  const modules = new Map([...linkAlone(source).modules.values()].flat().map((module) => [module.shape.id, module]));
  const needs = (id: string, counts: (name: string) => boolean): string[] =>
    (modules.get(id)?.imports ?? [])
      .filter(({ local, binding }) => counts(local) && !copied.has(binding.shape.id))
      .map(({ binding }) => binding.shape.id);
  // The names in a step's fields are used by the code of its workflow.
  const userOf = (id: string): string => {
    const shape = source.shapes.get(id);
    return (shape && kindOf(shape).namesUsed && workflowOf(source, shape)?.id) || id;
  };
  const direct = [...copied].map(userOf).flatMap((id) => needs(id, (name) => names.has(name)));
  return [...reachable(direct, (id) => needs(id, (name) => !isVisible(name)))];
}

export function reviewPaste(
  target: Diagram,
  pasted: readonly string[],
  diagnostics: readonly Diagnostic[],
  copy?: Copy,
): PasteReview {
  const ids = new Set(pasted);
  const faults = diagnostics.flatMap((diagnostic) => {
    const name = ids.has(diagnostic.shape ?? "") && missingName(target, diagnostic);
    return name ? [{ ...diagnostic, name }] : [];
  });
  const arrows = new Map(faults.flatMap(({ fix }) => (fix?.action === "connect" ? [[fix.to, fix] as const] : [])));
  const lacking = faults.filter(({ fix }) => fix?.action !== "connect");
  const needy = target.shapes.get(lacking[0]?.shape ?? "");
  let providers: PasteReview["providers"];
  if (copy && needy) {
    const { plan, scopes } = linkAlone(target);
    const unit = plan.units.find(({ assembly }) => assembly === assemblyOf(target, needy)) ?? plan.root;
    const shapes = providersOf(
      copy,
      new Set(lacking.map(({ name }) => name)),
      (name) => scopes.resolve(name, needy, unit).length > 0,
    );
    if (shapes.length > 0)
      providers = { text: writeDiagram(fragmentOf(copy.source, { shapes, connectors: [] })), neededBy: needy.id };
  }
  return {
    missing: [...new Set(faults.map(({ name }) => name))],
    arrows: [...arrows.values()],
    providers,
    clashes: [...new Set(findClashes(target, pasted).map(({ name }) => name))],
  };
}
