// The entries of a model step's `tools`.
import * as z from "zod";
import { flag, text } from "../fields.ts";

const names = z.array(text, "a list of names").readonly();
const usedTool = z.strictObject({ use: text, confirm: flag.optional() });
const mcpServer = z.strictObject({ mcp: text, only: names.optional(), env: names.optional() });

export const toolList = z
  .array(
    z.union([z.string(), usedTool, mcpServer], "names, { use, confirm }, and { mcp, only, env } for an MCP server"),
    "a list",
  )
  .readonly();

export type UsedTool = z.infer<typeof usedTool>;
export type McpServer = z.infer<typeof mcpServer>;
export type ListedTool = z.infer<typeof toolList>[number];

export function isMcpServer(tool: ListedTool): tool is McpServer {
  return typeof tool !== "string" && "mcp" in tool;
}

/** A bare name is short for `{ use: NAME }`. */
export function inFull(tool: string | UsedTool): UsedTool {
  return typeof tool === "string" ? { use: tool } : tool;
}

export function namesOfTools(tools: readonly ListedTool[] = []): string[] {
  return tools.flatMap((tool) => (isMcpServer(tool) ? [] : inFull(tool).use));
}

export function renamedTools(tools: readonly ListedTool[], rename: (text: string) => string): ListedTool[] {
  return tools.map((tool) => {
    if (isMcpServer(tool)) return tool;
    return typeof tool === "string" ? rename(tool) : { ...tool, use: rename(tool.use) };
  });
}

export function confirmsAny(tools: readonly ListedTool[] = []): boolean {
  return tools.some((tool) => typeof tool !== "string" && "confirm" in tool && tool.confirm);
}
