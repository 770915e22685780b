import { titleOf } from "../../../../common/base/text.ts";
import { isBounded, valuesOf } from "../../../../common/diagram/steps/routes.ts";
import { restartsOf } from "../../core/plan/loops.ts";
import type { Route, Step } from "../../core/plan/types.ts";
import { quoted } from "../syntax.ts";
import { copied, type Line, type Scope, STEPS, TRACE } from "./scope.ts";

const SUFFIXES: Readonly<Record<string, string>> = { decimal: "m", float: "f" };

/** That a result is a value. Unless its type says nothing, the compiler refuses a value of another type. */
function equals(result: string, type: string, value: unknown): string {
  if (value === null) return `${result} == null`;
  const isNumber = typeof value === "number";
  const text = typeof value === "string" ? quoted(value) : String(value);
  if (/^(object|dynamic|(System\.)?Object)$/.test(type))
    return `${STEPS}.IsLike(${result}, ${text}${isNumber ? "d" : ""})`;
  if (typeof value === "string" && type !== "string") return `${STEPS}.Is(${result}, ${text})`;
  const isWhole = Number.isSafeInteger(value);
  return `${result} == ${text}${isNumber && !isWhole ? (SUFFIXES[type.replace("?", "")] ?? "d") : ""}`;
}

/** The conditions and counters of one workflow's connectors. */
export class Routes {
  private readonly scope: Scope;
  private readonly counters = new Map<Route, string>();
  private readonly restarts: ReadonlyMap<Route, readonly Route[]>;

  constructor(scope: Scope) {
    this.scope = scope;
    this.restarts = restartsOf(scope.workflow);
  }

  get declarations(): Line[] {
    return [...this.counters.values()].map((name) => ({ text: `private long ${name};` }));
  }

  /** That at least one of some connectors is not used up. Nothing, if that is always so. */
  anyLeft(routes: readonly Route[]): string | undefined {
    return routes.every(isBounded)
      ? routes.map((route) => `${this.counter(route)} < ${route.connector.max}`).join(" || ")
      : undefined;
  }

  /** What happens as a connector is taken. */
  take(route: Route): Line[] {
    return [
      ...(isBounded(route) ? [`${this.counter(route)}++;`] : []),
      ...(this.restarts.get(route) ?? []).map((inner) => `${this.counter(inner)} = 0;`),
      ...(this.scope.isTraced ? [`${TRACE}.Connector(${quoted(route.connector.id)});`] : []),
    ].map((text) => ({ text }));
  }

  conditionOf(from: Step, route: Route, result: string): string | undefined {
    const test = route.connector.if;
    const parts = [this.anyLeft([route]), this.matches(from, route, result), test === undefined ? test : copied(test)];
    return parts.filter(Boolean).join(" && ") || undefined;
  }

  /** The error for a result that none of a step's `ways` matches. */
  miss(from: Step, ways: readonly Route[], result: string): Line {
    const usedUp = ways.filter(isBounded).map((route) => {
      const reason = ` The max of ${route.connector.max} is used up on the connector to "${titleOf(route.to.shape)}".`;
      const holds = [`!(${this.anyLeft([route])})`, this.matches(from, route, result)].filter(Boolean);
      return `${holds.join(" && ")} ? ${quoted(reason)} : null`;
    });
    const text = `throw ${STEPS}.NoRoute(${[quoted(titleOf(from.shape)), result, ...usedUp].join(", ")});`;
    return { text, origin: { shape: from.shape.id } };
  }

  /** What `RouteFor` is told of a connector. */
  errorPattern(route: Route): string {
    const { onError, errorMatch } = route.connector;
    const fields = [
      typeof onError === "string" && `Name = ${quoted(onError)}`,
      errorMatch !== undefined && `Match = ${quoted(errorMatch)}`,
      isBounded(route) && `UsedUp = !(${this.anyLeft([route])})`,
    ].filter(Boolean);
    return `new Shapewright.ErrorRoute${fields.length > 0 ? ` { ${fields.join(", ")} }` : "()"}`;
  }

  private matches(from: Step, { connector }: Route, result: string): string | undefined {
    const type = this.scope.actions.methodOf(from).result;
    const tests = [...new Set(valuesOf(connector))].map((value) => equals(result, type, value));
    return tests.length > 1 ? `(${tests.join(" || ")})` : tests[0];
  }

  private counter(route: Route): string {
    const name = this.counters.get(route) ?? this.scope.fresh(`times to ${titleOf(route.to.shape)}`);
    this.counters.set(route, name);
    return name;
  }
}
