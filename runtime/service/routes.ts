import { decoded } from "./http.ts";

interface Pattern {
  readonly method: string;
  readonly path: string;
}

export interface Match<Route> {
  readonly route: Route;
  readonly params: Record<string, string>;
}

function partsOf(path: string): string[] {
  const parts = path.split("/");
  if (parts.at(-1) === "") parts.pop();
  return parts;
}

/** Finds the route for a request. Where two fit, plain text wins over a parameter, from the left. */
export class Routes<Route extends Pattern> {
  private readonly all: readonly { readonly route: Route; readonly parts: readonly string[] }[];

  constructor(routes: readonly Route[]) {
    const rank = ({ path }: Route): string =>
      partsOf(path)
        .map((part) => Number(part.startsWith(":")))
        .join("");
    this.all = [...routes]
      .sort((a, b) => rank(a).localeCompare(rank(b)))
      .map((route) => ({ route, parts: partsOf(route.path) }));
  }

  find(method: string, path: string): Match<Route> | undefined {
    if (this.all.length === 0) return undefined;
    const given = partsOf(path);
    const wanted = method === "HEAD" ? "GET" : method;
    for (const { route, parts } of this.all) {
      const params = route.method === wanted && paramsIn(parts, given);
      if (params) return { route, params };
    }
    return undefined;
  }

  /** The methods that a path takes. */
  methodsOf(path: string): string[] {
    const given = partsOf(path);
    const methods = this.all.flatMap(({ route, parts }) => (paramsIn(parts, given) ? route.method : []));
    return [...new Set(methods.flatMap((method) => (method === "GET" ? [method, "HEAD"] : method)))];
  }
}

function paramsIn(parts: readonly string[], given: readonly string[]): Record<string, string> | undefined {
  if (parts.length !== given.length) return undefined;
  const params: Record<string, string> = {};
  for (let index = 1; index < parts.length; index++) {
    const part = parts[index] ?? "";
    const text = decoded(given[index] ?? "");
    if (part.startsWith(":") && text !== "") params[part.slice(1)] = text;
    else if (part !== text) return undefined;
  }
  return params;
}
