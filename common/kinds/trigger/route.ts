export interface HttpRoute {
  readonly method: string;
  /** With `:name` for each parameter. */
  readonly path: string;
  readonly parameters: readonly string[];
}

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
/** The service's own. */
const RESERVED = /^\/((health|openapi\.json)$|(workflows|runs)(\/|$))/;

/** Reads `POST /orders/:id`. What is wrong with it comes back as text. */
export function parseRoute(text: string): HttpRoute | string {
  const [word = "", written = "", ...rest] = text.trim().split(/\s+/);
  const method = word.toUpperCase();
  if (!written.startsWith("/") || rest.length > 0) return "it must be a method and a path, such as POST /orders/:id";
  if (!METHODS.includes(method)) return `its method must be one of ${METHODS.join(", ")}`;
  const path = written.replace(/(?<=.)\/$/, "");
  const parameters: string[] = [];
  for (const part of path === "/" ? [] : path.slice(1).split("/")) {
    if (/^:[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(part)) parameters.push(part.slice(1));
    else if (!/^(?!\.\.?$)[\p{L}\p{N}._~@+-]+$/u.test(part))
      return `each part of its path must be plain text or a parameter such as :id, and "${part}" is neither`;
  }
  const repeated = parameters.find((name, index) => parameters.indexOf(name) !== index);
  if (repeated !== undefined) return `it has the parameter :${repeated} twice`;
  if (RESERVED.test(path)) return "/health, /openapi.json, /workflows and /runs are the service's own";
  return { method, path, parameters };
}

/** The same for two paths that match the same requests. */
export function pathPattern(path: string): string {
  return path.replace(/\/:[^/]+/g, "/:");
}
