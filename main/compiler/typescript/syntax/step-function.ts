import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { toIdentifier } from "../../../../common/base/names.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import { lacksLinkedCode } from "../../../../common/diagram/linked-code.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { error } from "../../core/problems.ts";
import type { CodeFacts, Export } from "./analyze.ts";

function letters(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** A step's function: its default export, else its only exported function, else the one named like its label. */
export function findStepFunction(
  shape: Shape,
  facts: CodeFacts,
  packetType: string,
  diagnostics: Diagnostic[],
): Export | undefined {
  const callable = facts.exports.filter(({ kind }) => kind !== "type" && kind !== "data");
  const functions = callable.filter(({ kind }) => kind !== "value");
  const likeLabel = toIdentifier(titleOf(shape), "camel", "step");
  const found =
    callable.find(({ name }) => name === "default") ??
    only(functions) ??
    callable.find(({ name }) => name === likeLabel) ??
    only(callable.filter(({ name }) => letters(name) === letters(titleOf(shape)))) ??
    only(callable);
  if (found || facts.syntaxError || lacksLinkedCode(shape)) return found;
  const [problem, help] =
    callable.length === 0
      ? ["exports no function", `Add one: export function ${likeLabel}(packet: ${packetType}) {}`]
      : [
          `exports ${listOf(callable.map(({ name }) => name))}, and it is not clear which to call`,
          `Make one the default export, or name it ${likeLabel}.`,
        ];
  diagnostics.push(error("step-function", `Step "${titleOf(shape)}" ${problem}.`, { shape: shape.id, help }));
  return undefined;
}
