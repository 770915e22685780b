// The ways to an MCP server: a process that must end with its step, and HTTP with headers.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { Experimental_StdioMCPTransport as StdioTransport } from "@ai-sdk/mcp/mcp-stdio";
import { killOnWindows, signal, treeOf } from "../processes.ts";

/** How long a server has to end by itself, and then again after SIGTERM. */
const GRACE_MS = 500;
const REDIRECTS = [301, 302, 307, 308];
const MOST_REDIRECTS = 5;

/** The protocol's order: close its input, then SIGTERM, then SIGKILL. */
async function endTree(child: ChildProcess, pid: number): Promise<void> {
  if (process.platform === "win32") return killOnWindows(pid);
  // Before anything ends, since an orphan can no longer be traced to its parent.
  let tree = treeOf([pid]);
  const closed = (): Promise<boolean> =>
    once(child, "close", { signal: AbortSignal.timeout(GRACE_MS) }).then(
      () => true,
      () => false,
    );
  child.stdin?.end();
  const hasEnded = await closed();
  tree = treeOf(tree);
  for (const member of tree) signal(member, "SIGTERM");
  if (!hasEnded && !(await closed())) for (const member of treeOf(tree)) signal(member, "SIGKILL");
}

/** The SDK's transport signals only the process that it started, which for `npx` and the like is not the server. */
export class CommandTransport extends StdioTransport {
  private closing: Promise<void> | undefined;

  override async close(): Promise<void> {
    const child: ChildProcess | undefined = Reflect.get(this, "process");
    // Where `ps` is missing, the SDK's way is all that is left.
    if (child?.pid !== undefined) this.closing ??= endTree(child, child.pid).catch(() => undefined);
    await this.closing;
    await super.close();
  }
}

/** Puts environment variables in for each `${NAME}`, and adds their values to `secrets`. */
export function filledHeaders(headers: Readonly<Record<string, string>>, secrets: string[]): Record<string, string> {
  const fill = (_: string, name: string): string => {
    const value = process.env[name]?.trim();
    if (!value) throw new Error(`Its headers need ${name}, which is not set.`);
    secrets.push(value);
    return value;
  };
  return Object.fromEntries(Object.entries(headers).map(([name, text]) => [name, text.replace(/\$\{(\w+)\}/g, fill)]));
}

/** Follows redirects with the same method and body. Only the server that `home` names is sent `own`. */
export function fetchFor(home: string, own: Readonly<Record<string, string>>): typeof fetch {
  const start = new URL(home);
  const trusted = [start.origin, start.origin.replace(/^http:/, "https:")];
  return async (input, init) => {
    let address = new URL(String(input));
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      const headers = new Headers(trusted.includes(address.origin) ? own : {});
      new Headers(init?.headers).forEach((value, name) => void (headers.has(name) || headers.set(name, value)));
      const response = await fetch(address, { ...init, headers, redirect: "manual" });
      const location = REDIRECTS.includes(response.status) && response.headers.get("location");
      if (!location) return response;
      await response.body?.cancel();
      const next = new URL(location, address);
      if (next.protocol !== "https:" && next.protocol !== address.protocol)
        throw new Error(`It redirects to ${next.origin}, which is not secure.`);
      address = next;
    }
    throw new Error(`It redirects more than ${MOST_REDIRECTS} times.`);
  };
}
