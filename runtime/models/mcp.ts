// The tools of an MCP server, which runs for as long as the step does.

import { createMCPClient, type MCPClient, type MCPClientConfig } from "@ai-sdk/mcp";
import type { ToolSet } from "ai";
import { underAllowedNames } from "../tool-names.ts";
import type { ToolSource } from "./ask.ts";
import { CommandTransport, fetchFor, filledHeaders } from "./mcp-transports.ts";
import { ModelError, messageOf } from "./model.ts";

export interface McpOptions {
  /** The tools that the model may call; all of them, if absent. */
  readonly only?: readonly string[];
  /** The environment variables to pass on, beside PATH, HOME and the like. */
  readonly env?: readonly string[];
  /** For a server over HTTP. `${NAME}` stands for an environment variable. */
  readonly headers?: Readonly<Record<string, string>>;
}

/** `server` is a URL, or a command and its arguments. */
export function mcpTools(
  server: string | readonly [string, ...string[]],
  { only, env = [], headers = {} }: McpOptions = {},
): ToolSource {
  return async (signal) => {
    const secrets: string[] = [];
    const transport = (): MCPClientConfig["transport"] =>
      typeof server === "string"
        ? { type: "http", url: server, fetch: fetchFor(server, filledHeaders(headers, secrets)) }
        : new CommandTransport({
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
      client = await createMCPClient({ transport: transport(), initializationOptions: { signal } });
      const offered = await client.tools();
      const missing = only?.find((name) => !Object.keys(offered).includes(name));
      if (missing !== undefined)
        throw new Error(`It has no tool "${missing}", only ${Object.keys(offered).join(", ")}.`);
      const tools = Object.fromEntries(
        underAllowedNames(Object.entries(offered).filter(([name]) => only?.includes(name) ?? true)),
      ) as ToolSet;
      return { tools, close: client.close.bind(client) };
    } catch (error) {
      await client?.close();
      signal.throwIfAborted();
      // A failed fetch says why only in its cause.
      const said = messageOf((error instanceof TypeError && Reflect.get(error, "cause")) || error);
      const reason = secrets.reduce((text, secret) => text.split(secret).join("[key]"), said);
      throw new ModelError(`The MCP server "${[server].flat().join(" ")}" failed: ${reason}`);
    } finally {
      signal.removeEventListener("abort", stop);
    }
  };
}
