// What is wrong with an entry in `tools`, apart from its types.
import type { Diagnostic } from "../../../../../common/base/diagnostic.ts";
import { nearestName } from "../../../../../common/base/names.ts";
import { oneLine } from "../../../../../common/base/text.ts";
import { STANDARD_STEPS, takesPath } from "../../../../../common/kinds/function/standard.ts";
import { STANDARD, type Use } from "../../../../../common/kinds/function/use.ts";
import { isWebAddress, stepFault, stepWarning } from "../../../../../common/kinds/llm/checks.ts";
import type { ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { type McpServer, SANDBOX, type UsedTool } from "../../../../../common/kinds/llm/tools.ts";

/** With these, whatever a model has read can make it do anything that the program may. */
const UNBOUNDED = /^(std#(runCommand|request)$|(node:)?(fs|fs\/promises|child_process|vm)#|(eval|fetch)$)/;
const STANDARD_TOOLS = [...[...STANDARD_STEPS.keys()].map((name) => `${STANDARD}#${name}`), SANDBOX].filter(
  (use) => use !== "std#set",
);

export function toolFault(
  shape: ModelShape,
  use: string,
  problem: string,
  help?: string,
  code = "bad-tool",
): Diagnostic {
  return stepFault(shape, code, `cannot use "${oneLine(use)}" as a tool: ${problem}`, help);
}

export function checkUsedTool(shape: ModelShape, tool: UsedTool, { module, name }: Use): Diagnostic[] {
  const { use, folder, confirm, timeoutMs, memoryMb } = tool;
  if (module === STANDARD && !STANDARD_TOOLS.includes(use)) {
    const nearest = nearestName(use, STANDARD_TOOLS);
    const help = nearest ? `Did you mean "${nearest}"?` : `They are ${STANDARD_TOOLS.join(", ")}.`;
    return [toolFault(shape, use, "it is not a standard tool.", help, "unknown-tool")];
  }
  const isOnFiles = module === STANDARD && takesPath(STANDARD_STEPS.get(name));
  if (isOnFiles && !folder?.trim())
    return [toolFault(shape, use, "it has no folder to stay in.", `Write { use: ${use}, folder: NAME }.`)];
  // Errors, because whoever wrote these believes that the tool is held to them.
  if (!isOnFiles && folder !== undefined)
    return [toolFault(shape, use, "`folder` confines only the standard steps that work on files.")];
  if (use !== SANDBOX && (timeoutMs ?? memoryMb) !== undefined)
    return [toolFault(shape, use, `\`timeoutMs\` and \`memoryMb\` limit only ${SANDBOX}.`)];
  if (confirm !== undefined || !UNBOUNDED.test(use)) return [];
  const help = `Write { use: ${use}, confirm: true }, or \`confirm: false\` if that is meant.`;
  return [stepWarning(shape, "unconfirmed-tool", `lets its model use ${use} on anything, without asking.`, help)];
}

export function checkServer(shape: ModelShape, { mcp, headers, env }: McpServer): Diagnostic[] {
  const [idle, what] = isWebAddress(mcp)
    ? [env, "`env`, which has no effect on an address"]
    : [headers, "`headers`, which have no effect on a command"];
  const spelt = Object.entries(headers ?? {}).filter(
    ([name, value]) => /auth|key|token|secret|cookie/i.test(name) && !/\$\{\w+\}/.test(value),
  );
  const help = `A diagram holds no secrets. Write \${NAME} for an environment variable.`;
  return [
    ...(idle ? [stepWarning(shape, "ignored-field", `has an MCP server with ${what}.`)] : []),
    ...spelt.map(([name]) => stepWarning(shape, "bad-tool", `spells out the header ${oneLine(name)}.`, help)),
  ];
}
