import { groupBy } from "../../../../common/base/graph.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { faultOn, isBounded, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { namesUsedBy, ownField } from "../../../../common/kinds/traits.ts";
import { restartsOf } from "../../core/plan/loops.ts";
import type { Route, Step, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import { literal, regexLiteral } from "../emit/fields.ts";
import type { FileScope } from "../emit/scope.ts";
import { type Code, type Condition, code, joined, line, type Statement } from "../emit/statements.ts";
import type { Actions } from "./actions.ts";
import { journalledCondition } from "./durable.ts";

function wordsOf(text: string | undefined): string[] {
  return [...new Set(text?.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))];
}

/** Every word of the fields that are copied into a workflow's code. */
export function copiedWords({ steps }: Workflow): string[] {
  return steps.flatMap(({ shape, routes }) => [
    ...wordsOf(shape.forEach),
    ...wordsOf(ownField(shape, "attach")),
    ...namesUsedBy(shape),
    ...new Set(routes.flatMap(({ connector }) => wordsOf(connector.if))),
  ]);
}

function combined(conditions: readonly Condition[], operator: "&&" | "||"): Condition {
  const part = (text: Code): Code =>
    conditions.length > 1 && text.some((item) => typeof item !== "string" || /&&|\|\|/.test(item))
      ? code`(${text})`
      : text;
  return {
    holds: joined(
      conditions.map(({ holds }) => part(holds)),
      ` ${operator} `,
    ),
    fails: joined(
      conditions.map(({ fails }) => part(fails)),
      operator === "&&" ? " || " : " && ",
    ),
  };
}

function conditionTitle(from: Step, { to }: Route): string {
  return `The condition from "${titleOf(from.shape)}" to "${titleOf(to.shape)}"`;
}

export function equals(name: string, value: unknown): Condition {
  return { holds: [`${name} === ${literal(value)}`], fails: [`${name} !== ${literal(value)}`] };
}

/** The conditions and counters of one workflow's connectors. */
export class RouteCode {
  private readonly actions: Actions;
  private readonly scope: FileScope;
  private readonly counters = new Map<Route, string>();
  private readonly restarts: ReadonlyMap<Route, readonly Route[]>;
  /** The words that the conditions of more than one step mention. */
  private readonly sharedWords: ReadonlySet<string>;

  constructor(workflow: Workflow, actions: Actions, scope: FileScope) {
    this.actions = actions;
    this.scope = scope;
    this.restarts = restartsOf(workflow);
    const mentions = groupBy(copiedWords(workflow), (word) => word);
    this.sharedWords = new Set(
      [...mentions].flatMap(([word, { length }]) => (length > 1 && word !== "packet" ? word : [])),
    );
  }

  get declarations(): Statement[] {
    return [...this.counters.values()].map((name) => line(`let ${name} = 0;`));
  }

  private counter(route: Route): string {
    const name = this.counters.get(route) ?? this.scope.fresh(`times to ${titleOf(route.to.shape)}`);
    this.counters.set(route, name);
    return name;
  }

  /** That at least one of some connectors is not used up. Nothing, if that is always so. */
  anyLeft(routes: readonly Route[]): Condition | undefined {
    if (!routes.every(isBounded)) return undefined;
    const left = (route: Route): Condition => ({
      holds: [`${this.counter(route)} < ${route.connector.max}`],
      fails: [`${this.counter(route)} >= ${route.connector.max}`],
    });
    return combined(routes.map(left), "||");
  }

  /** What happens as a connector is taken. */
  take(route: Route): Statement[] {
    const { scope } = this;
    return [
      ...(isBounded(route) ? [line(`${this.counter(route)}++;`)] : []),
      ...(this.restarts.get(route) ?? []).map((inner) => line(`${this.counter(inner)} = 0;`)),
      ...(scope.isTraced
        ? [line(`${scope.helper("trace", "traceConnector")}(${scope.local("run")}, ${literal(route.connector.id)});`)]
        : []),
    ];
  }

  /** The error for a result that none of a step's `ways` matches. */
  miss(from: Step, ways: readonly Route[], result: string): Statement {
    const limits = ways.filter(isBounded).map((route) => {
      const { max, when } = route.connector;
      const values = when === undefined ? "" : `, when: ${literal(valuesOf(route.connector))}`;
      return `{ to: ${literal(titleOf(route.to.shape))}, max: ${max}, taken: ${this.counter(route)}${values} }`;
    });
    const args = [literal(titleOf(from.shape)), result, ...limits];
    return line(`throw ${this.scope.helper("steps", "noRoute")}(${args.join(", ")});`);
  }

  conditionOf(from: Step, route: Route, result: string): Condition | undefined {
    const { connector } = route;
    const parts = [
      this.anyLeft([route]),
      connector.when === undefined
        ? undefined
        : combined(
            [...new Set(valuesOf(connector))].map((value) => equals(result, value)),
            "||",
          ),
      connector.if === undefined ? undefined : this.test(from, route, connector.if),
    ].filter((part) => part !== undefined);
    const context =
      connector.when === undefined
        ? conditionTitle(from, route)
        : `Step "${titleOf(from.shape)}" cannot return the value for which it leads to "${titleOf(route.to.shape)}"`;
    return parts.length > 0
      ? { ...combined(parts, "&&"), origin: { shape: from.shape.id, connector: connector.id, context } }
      : undefined;
  }

  private test(from: Step, route: Route, text: string): Condition {
    const context = conditionTitle(from, route);
    const expression = this.scope.expression(
      text,
      { shape: from.shape.id, connector: route.connector.id, field: "if", context },
      context,
      this.actions.filledUnseen(from, route.connector),
    );
    if (this.scope.isDurable) return journalledCondition(from.shape, route.to.shape, expression, this.scope);
    // TypeScript would hold a field to what this test found, even after a later step has changed it.
    if (!wordsOf(text).some((word) => this.sharedWords.has(word)))
      return { holds: expression, fails: code`!(${expression})` };
    const holds = code`${this.scope.builtIn("Boolean")}(${expression})`;
    return { holds, fails: code`!${holds}` };
  }

  /** What `errorRoute` is told of a connector. */
  errorPattern(route: Route): Code {
    const { onError, errorMatch } = route.connector;
    const match = errorMatch === undefined ? undefined : regexLiteral(errorMatch);
    if (errorMatch !== undefined && !match)
      this.scope.diagnostics.push(
        error(
          "bad-expression",
          `The \`errorMatch\` ${literal(errorMatch)} is not a regular expression.`,
          faultOn(route),
        ),
      );
    const fields = [typeof onError === "string" && `name: ${literal(onError)}`, match && `match: ${match}`].filter(
      Boolean,
    );
    const pattern = fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
    const left = this.anyLeft([route]);
    return left ? code`${left.holds} && ${pattern}` : [pattern];
  }
}
