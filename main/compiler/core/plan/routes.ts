import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import { type Connector, compareText } from "../../../../common/diagram/model.ts";
import { isConditional } from "../../../../common/edit/connectors.ts";
import { error } from "../problems.ts";
import type { Route, Step } from "./types.ts";

export function valuesOf({ when }: Connector): unknown[] {
  return when === undefined ? [] : [when].flat();
}

export function isBounded({ connector }: Route): boolean {
  return connector.max !== undefined;
}

export function isPlain({ connector }: Route): boolean {
  return !isConditional(connector);
}

/** The order in which connectors are tried. It depends on nothing but their fields. */
function byPrecedence({ connector: a }: Route, { connector: b }: Route): number {
  const keys = ({ when, if: condition, order = Number.MAX_VALUE, max = Number.MAX_VALUE }: Connector): number[] => [
    when !== undefined ? 0 : condition !== undefined ? 1 : 2,
    order,
    Number(condition === undefined),
    max,
  ];
  const [first, second] = [keys(a), keys(b)];
  const difference = first.map((key, index) => key - (second[index] ?? 0)).find(Boolean);
  const text = ({ to, when, onError, errorMatch }: Connector): string =>
    JSON.stringify([to, when, onError, errorMatch]);
  return difference ?? compareText(text(a), text(b));
}

export function sortRoutes(step: Step): void {
  step.routes.sort(byPrecedence);
  step.errorRoutes = step.routes.filter(({ connector }) => connector.onError);
  step.choices = step.routes.filter(({ connector }) => !connector.onError);
}

export function successorsOf(step: Step): Step[] {
  return step.routes.map(({ to }) => to);
}

/** Whether a run can end at a step: it has no way on, or none that lasts. */
export function canFinish(step: Step): boolean {
  return step.routes.every((route) => route.connector.onError || isBounded(route));
}

export function faultOn({ connector }: Route): Pick<Diagnostic, "shape" | "connector"> {
  return { shape: String(connector.from), connector: connector.id };
}

/** Reports routes of one step that would always be taken in the same case. */
export function checkAmbiguity({ shape, choices, errorRoutes }: Step, diagnostics: Diagnostic[]): void {
  const seen = new Set<string>();
  for (const route of [...choices, ...errorRoutes]) {
    const { connector } = route;
    if (isBounded(route) || (connector.if !== undefined && !connector.onError)) continue;
    const cases = connector.onError
      ? [
          `${connector.onError === true ? "any error" : connector.onError}${connector.errorMatch === undefined ? "" : ` matching /${connector.errorMatch}/`}`,
        ]
      : [...new Set(valuesOf(connector).map((value) => `the value ${JSON.stringify(value)}`))];
    const repeated = cases.find((name) => seen.has(name));
    if (repeated) {
      const help = "Remove one. To run two steps at once, lead to a step that has two plain connectors.";
      diagnostics.push(
        error("ambiguous-route", `Step "${titleOf(shape)}" has two routes for ${oneLine(repeated)}.`, {
          ...faultOn(route),
          help,
        }),
      );
    }
    for (const name of cases) seen.add(name);
  }
}
