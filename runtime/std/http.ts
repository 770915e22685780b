export interface RequestOptions {
  /** GET if absent, or POST where there is a body. */
  readonly method?: "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "HEAD";
  /** Parameters to add to the address. They are escaped for you. */
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** Such as `authorization`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** A value to send as JSON. */
  readonly json?: unknown;
  /** Text to send as it is. */
  readonly body?: string;
  /** How long the whole answer may take, in milliseconds; 30,000 if absent. */
  readonly timeoutMs?: number;
  /** Cancels the request. A step gives its own. */
  readonly signal?: AbortSignal;
}

/** The server answered with a status other than 2xx. */
export class HttpError extends Error {
  override name = "HttpError";
  readonly status: number;
  readonly body: string;

  constructor(message: string, status: number, body: string) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

export class ServerError extends HttpError {
  override name = "ServerError";
}
export class ClientError extends HttpError {
  override name = "ClientError";
}
export class UnauthorizedError extends ClientError {
  override name = "UnauthorizedError";
}
export class NotFoundError extends ClientError {
  override name = "NotFoundError";
}
export class RateLimitError extends ClientError {
  override name = "RateLimitError";
}

/** No whole answer came. */
export class NetworkError extends Error {
  override name = "NetworkError";
}

function errorFor(status: number): typeof HttpError {
  if (status === 401 || status === 403) return UnauthorizedError;
  if (status === 404) return NotFoundError;
  if (status === 429) return RateLimitError;
  return status >= 500 ? ServerError : status >= 400 ? ClientError : HttpError;
}

function addressOf(url: string, query: RequestOptions["query"] = {}): URL {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (!address || !/^https?:$/.test(address.protocol))
    throw new TypeError(`"${url}" is not an address that starts with http:// or https://.`);
  if (address.username || address.password)
    throw new TypeError("An address cannot hold a name or a password. Send an `authorization` header.");
  for (const [name, value] of Object.entries(query))
    if (value !== undefined) address.searchParams.set(name, String(value));
  return address;
}

/**
 * Sends an HTTP request, and gives the answer: parsed if it is JSON, and otherwise as text. A status other than 2xx
 * throws an `HttpError`, such as `NotFoundError`, `RateLimitError` or `ServerError`.
 * @param url The address, starting with http:// or https://.
 */
export async function request<Answer = unknown>(
  url: string,
  options: RequestOptions = {},
): Promise<Exclude<Answer, undefined>> {
  const { json, timeoutMs = 30_000, signal } = options;
  if (json !== undefined && options.body !== undefined)
    throw new TypeError("A request takes `json` or `body`, not both.");
  const address = addressOf(url, options.query);
  const body = json === undefined ? options.body : JSON.stringify(json);
  const method = options.method ?? (body === undefined ? "GET" : "POST");
  const headers: Record<string, string> = json === undefined ? {} : { "content-type": "application/json" };
  new Headers(options.headers).forEach((value, name) => {
    headers[name] = value;
  });
  // Without the query, which may hold a key.
  const title = `${method} ${address.origin}${address.pathname}`;

  const timeout = AbortSignal.timeout(timeoutMs);
  if (body !== undefined && /^(GET|HEAD)$/.test(method)) throw new TypeError(`A ${method} request cannot have a body.`);
  const either = signal ? AbortSignal.any([signal, timeout]) : timeout;
  let response: Response;
  let text: string;
  try {
    response = await fetch(address.href, { method, headers, body: body ?? null, signal: either });
    text = await response.text();
  } catch (error) {
    signal?.throwIfAborted();
    if (timeout.aborted)
      throw Object.assign(new Error(`${title} took longer than ${timeoutMs} ms.`), { name: "TimeoutError" });
    const cause: unknown = Reflect.get(Object(error), "cause") ?? error;
    const reason = cause instanceof Error ? cause.message || Reflect.get(cause, "code") : cause;
    throw Object.assign(new NetworkError(`${title} failed: ${reason}`), { cause });
  }
  const { ok, status, statusText } = response;
  if (!ok)
    throw new (errorFor(status))(`${title} was answered with ${`${status} ${statusText}`.trim()}.`, status, text);
  if (text === "" || !/[/+]json\b/i.test(response.headers.get("content-type") ?? ""))
    return text as Exclude<Answer, undefined>;
  try {
    return JSON.parse(text);
  } catch {
    throw new SyntaxError(`The answer to ${title} claims to be JSON, but is not.`);
  }
}
