// The tools of an MCP server, which runs for as long as the step does.

import { createMCPClient, type MCPClient } from "@ai-sdk/mcp";
import { Experimental_StdioMCPTransport as StdioTransport } from "@ai-sdk/mcp/mcp-stdio";
import type { ToolSet } from "ai";
import type { ToolSource } from "./ask.ts";
import { ModelError, messageOf } from "./model.ts";

export interface McpOptions {
  /** The tools that the model may call; all of them, if absent. */
  readonly only?: readonly string[];
  /** The environment variables to pass on, beside PATH, HOME and the like. */
  readonly env?: readonly string[];
}

/** `server` is a URL, or a command and its arguments. */
export function mcpTools(
  server: string | readonly [string, ...string[]],
  { only, env = [] }: McpOptions = {},
): ToolSource {
  return async (signal) => {
    const transport =
      typeof server === "string"
        ? ({ type: "http", url: server } as const)
        : new StdioTransport({
            command: server[0],
            args: server.slice(1),
            env: Object.fromEntries(
              env.flatMap((name) => (process.env[name] === undefined ? [] : [[name, process.env[name]]])),
            ),
          });
    let client: MCPClient | undefined;
    // Listing the tools takes no signal, and a server that hangs there would keep the program alive.
    const stop = (): void => void client?.close().catch(() => undefined);
    signal.addEventListener("abort", stop);
    try {
      client = await createMCPClient({ transport, initializationOptions: { signal } });
      const offered = await client.tools();
      const missing = only?.find((name) => !Object.hasOwn(offered, name));
      if (missing !== undefined)
        throw new Error(`It has no tool "${missing}", only ${Object.keys(offered).join(", ")}.`);
      const tools = Object.fromEntries(
        Object.entries(offered).filter(([name]) => only?.includes(name) ?? true),
      ) as ToolSet;
      return { tools, close: client.close.bind(client) };
    } catch (error) {
      await client?.close();
      signal.throwIfAborted();
      // A failed fetch says why only in its cause.
      const reason = messageOf((error instanceof TypeError && error.cause) || error);
      throw new ModelError(`The MCP server "${[server].flat().join(" ")}" failed: ${reason}`);
    } finally {
      signal.removeEventListener("abort", stop);
    }
  };
}
