import type { Diagnostic, FieldChange, Fix } from "../../../../common/base/diagnostic.ts";
import { listOf, titleOf } from "../../../../common/base/text.ts";
import type { Connector } from "../../../../common/diagram/model.ts";
import { parallelRoutesOf } from "../../../../common/diagram/steps/forks.ts";
import { parseWhen } from "../../../../common/diagram/when-text.ts";
import { warning } from "../problems.ts";
import type { Route, Step } from "./types.ts";

type Condition = Pick<Connector, "when" | "onError">;

const ANSWERS: readonly (readonly [RegExp, Condition])[] = [
  [/^(yes|y|true)$/, { when: true }],
  [/^(no|n|false)$/, { when: false }],
  [/^(else|otherwise|default)$/, {}],
  [/^(on )?(error|failure)$/, { onError: true }],
];

/** The condition that a caption looks like, if it looks like one. */
function answerOn({ connector: { label = "" } }: Route): Condition | undefined {
  const word = label.toLowerCase().replace(/^[\s[(]+|[\s\]).!]+$/g, "");
  return ANSWERS.find(([pattern]) => pattern.test(word))?.[1];
}

/** A caption that has become the condition goes, or the arrow would say it twice. */
function change({ connector }: Route, set: Condition, replacesCaption: boolean): FieldChange {
  return { connector: connector.id, set, ...(replacesCaption && { unset: ["label"] }) };
}

function byCaptions(routes: readonly Route[], conditionOn: (route: Route) => Condition | undefined): Fix[] {
  const conditions = routes.map(conditionOn);
  const cases = new Set(conditions.map((condition) => JSON.stringify(condition ?? {})));
  if (cases.size < routes.length) return [];
  const changes = routes.flatMap((route, index) => (conditions[index] ? change(route, conditions[index], true) : []));
  return [{ title: "Turn the captions into conditions", action: "set", changes }];
}

function byYesAndNo(yes: Route, no: Route): Fix {
  return {
    title: `Go to "${titleOf(yes.to.shape)}" on yes, and to "${titleOf(no.to.shape)}" on no`,
    action: "set",
    changes: [change(yes, { when: true }, Boolean(answerOn(yes))), change(no, { when: false }, Boolean(answerOn(no)))],
  };
}

/** The ways to make a decision of a fork, likeliest first. */
function decisionsFor({ choices }: Step, routes: readonly Route[]): Fix[] {
  const asValue = (route: Route): Condition | undefined =>
    answerOn(route) ?? (route.connector.label?.trim() ? { when: parseWhen(route.connector.label) } : undefined);
  const asAnswers = byCaptions(routes, answerOn);
  if (asAnswers.length > 0) return asAnswers;
  const [first, second, third] = routes;
  const isAnswered = choices.some(({ connector }) => connector.when !== undefined);
  const guesses =
    first && second && !third && !isAnswered ? [byYesAndNo(first, second), byYesAndNo(second, first)] : [];
  return [...guesses, ...byCaptions(routes, asValue)];
}

/** Warns of parallel branches that are drawn as if only one of them ran. */
export function misleadingFork(step: Step): Diagnostic[] {
  const { shape } = step;
  const routes = parallelRoutesOf(step);
  const captioned = routes.filter(answerOn);
  const isDiamond = shape.look === "diamond";
  if (routes.length === 0 || (!isDiamond && captioned.length === 0)) return [];
  const keepParallel: Fix = {
    title: "Keep them parallel, and draw them so",
    action: "set",
    changes: [
      ...(isDiamond ? [{ shape: shape.id, unset: ["look"] }] : []),
      ...captioned.map(({ connector }) => ({ connector: connector.id, unset: ["label"] })),
    ],
  };
  const [fix, ...otherFixes] = [...decisionsFor(step, routes), keepParallel];
  const targets = listOf(routes.map(({ to }) => titleOf(to.shape)));
  const message = `"${titleOf(shape)}" looks like a decision, but ${targets} ${routes.length > 2 ? "all" : "both"} run, in parallel.`;
  const help = `${captioned.length > 0 ? "A caption" : "A diamond"} decides nothing. Give the connectors a \`when\` or an \`if\`.`;
  return [warning("misleading-fork", message, { shape: shape.id, help, fix, otherFixes })];
}
