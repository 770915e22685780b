import { once } from "node:events";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { AgentFolder } from "../../agent/folder.ts";
import { createAgentServer } from "../../agent/server.ts";
import { EXIT } from "../status.ts";

export default async function mcp(): Promise<number> {
  await createAgentServer(new AgentFolder(process.cwd())).connect(new StdioServerTransport());
  await once(process.stdin, "end");
  // Exiting ends the programs and compilers that are still running.
  return process.exit(EXIT.ok);
}
