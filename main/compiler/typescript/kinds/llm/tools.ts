// The code for a model step's `tools`.
import { nearestName } from "../../../../../common/base/names.ts";
import { splitArguments, titleOf } from "../../../../../common/base/text.ts";
import { purposeOf } from "../../../../../common/diagram/purpose.ts";
import { STANDARD_STEPS } from "../../../../../common/kinds/function/standard.ts";
import { calleeText, parseUse, STANDARD, type Use } from "../../../../../common/kinds/function/use.ts";
import { isWebAddress, stepFault } from "../../../../../common/kinds/llm/checks.ts";
import type { ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { inFull, isMcpServer, type McpServer, SANDBOX, type UsedTool } from "../../../../../common/kinds/llm/tools.ts";
import { isWorkflow } from "../../../../../common/kinds/traits.ts";
import { ArgumentCode } from "../../emit/argument-code.ts";
import { calleeCode } from "../../emit/callee-code.ts";
import { literal } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code } from "../../emit/statements.ts";
import type { Binding } from "../../names/scopes.ts";
import type { ToolSignature } from "../../probes/tool-types.ts";
import type { StepSite } from "../action.ts";
import { checkSchemaSize } from "./schema-size.ts";
import { checkServer, checkUsedTool, toolFault } from "./tool-checks.ts";

/** The names that providers allow for a tool. */
const TOOL_NAME = /^[a-zA-Z_][\w-]{0,63}$/;

/** A function or a workflow that a model may call. */
export interface ToolUse {
  readonly tool: UsedTool;
  readonly use: Use;
  /** Absent unless the diagram exports it. */
  readonly binding?: Binding;
  /** Where its `use` is in the step's `tools`. */
  readonly path: readonly (string | number)[];
  readonly runsWorkflow: boolean;
  /** What the model is told. */
  readonly offer: ToolSignature & { readonly name: string };
}

function findTool(shape: ModelShape, entry: string | UsedTool, index: number, site: StepSite): ToolUse[] {
  const { scopes, diagnostics, workflow, unit, plan } = site;
  const tool = inFull(entry);
  const refuse = (problem: string, help?: string, kind?: string): [] => {
    diagnostics.push(toolFault(shape, tool.use, problem, help, kind));
    return [];
  };
  const use = parseUse(tool.use);
  const own = use && use.module === undefined ? use.name : undefined;
  // One that is out of reach is left for the type checker, whose error offers the arrow.
  const [binding] = own === undefined ? [] : [...scopes.resolve(own, workflow.shape, unit), ...scopes.everywhere(own)];
  if (!use || (own !== undefined && !binding && !(own in globalThis) && !/^(packet|step)\./.test(tool.use))) {
    const visible = scopes.visibleFrom(workflow.shape, unit).map(({ name }) => name);
    const nearest = nearestName(own ?? tool.use, visible);
    const help = "Name a workflow, a function that a shape exports, or MODULE#EXPORT.";
    return refuse("nothing has that name.", nearest ? `Did you mean "${nearest}"?` : help, "unknown-tool");
  }
  if (binding?.kind === "type") return refuse("it is a type.");
  if (tool.use === "packet") return refuse("that is the packet's name.", "Rename the function.");
  const findings = checkUsedTool(shape, tool, use);
  diagnostics.push(...findings);
  if (findings.some(({ severity }) => severity === "error")) return [];
  const name = tool.name ?? calleeText(use).replaceAll("!", "").replaceAll(".", "_");
  if (!TOOL_NAME.test(name))
    return refuse(
      "providers allow only ASCII letters, digits, _ and - in a tool's name, 64 at most.",
      "Give it another with { use, name }.",
    );
  const home = use.members.length === 0 && isWorkflow(binding?.shape) ? binding.shape : undefined;
  const runsWorkflow = home !== undefined;
  const signature = site.toolSignatureOf({ shape: shape.id, index, use: tool.use, runsWorkflow });
  if (signature.fault)
    refuse(signature.fault, "A tool takes what JSON can hold: text, numbers, booleans, lists and plain objects.");
  diagnostics.push(...checkSchemaSize(shape, signature.input, `the input of the tool ${name}`));
  const usual = home
    ? (purposeOf(plan.diagram, home) ??
      `Runs the workflow "${titleOf(home)}" on a packet, and returns the final packet.`)
    : signature.description;
  const offer = { name, ...signature, description: tool.description ?? usual, fault: undefined };
  return [{ tool, use, binding, path: typeof entry === "string" ? [index] : [index, "use"], runsWorkflow, offer }];
}

/** Finds the functions and workflows that a model step names as its tools. */
export function findTools(shape: ModelShape, site: StepSite): ToolUse[] {
  const { tools = [] } = shape;
  const found = tools.flatMap((entry, index) =>
    isMcpServer(entry) || tools.indexOf(entry) !== index ? [] : findTool(shape, entry, index, site),
  );
  for (const use of found)
    if (found.find(({ offer }) => offer.name === use.offer.name) !== use)
      site.diagnostics.push(
        toolFault(
          shape,
          use.tool.use,
          `another is named ${use.offer.name} too.`,
          "Give it another with { use, name }.",
        ),
      );
  return found;
}

function usedCode(shape: ModelShape, { tool, use, path, runsWorkflow, offer }: ToolUse, scope: FileScope): Code {
  if (tool.use === SANDBOX) {
    const { name, description, timeoutMs, memoryMb } = { ...tool, ...offer };
    return [`${scope.helper("models/sandbox", "sandboxTool")}(${literal({ name, description, timeoutMs, memoryMb })})`];
  }
  const place = { shape: shape.id, field: "tools", path, context: `A tool of step "${titleOf(shape)}"` };
  const values = new ArgumentCode(shape, scope, new Set());
  const callee = calleeCode(tool.use, use, place, scope, values);
  const standard = use.module === STANDARD ? STANDARD_STEPS.get(use.name) : undefined;
  const told = literal({ ...offer, signalIn: standard?.signalIn });
  if (runsWorkflow)
    return code`${scope.helper("models/tools", "workflowTool")}(${callee}, ${scope.local("options")}, ${told})`;
  if (tool.folder !== undefined) {
    const confine = scope.helper("models/file-tools", standard?.file === "folders" ? "listingTool" : "fileTool");
    return code`${confine}(${callee}, ${told}, ${literal(tool.folder)})`;
  }
  const text = callee.map((part) => (typeof part === "string" ? part : part.text)).join("");
  const owner = use.members.length > 0 ? `, ${text.slice(0, text.lastIndexOf("."))}` : "";
  return code`${scope.helper("models/tools", "functionTool")}(${callee}, ${told}${owner})`;
}

function serverCode(shape: ModelShape, tool: McpServer, scope: FileScope): Code {
  const { mcp, confirm: _, ...options } = tool;
  const server = isWebAddress(mcp) ? mcp : splitArguments(mcp);
  scope.diagnostics.push(...checkServer(shape, tool));
  if (server.length > 0) return [`${scope.helper("models/mcp", "mcpTools")}(${literal(server)}, ${literal(options)})`];
  scope.diagnostics.push(stepFault(shape, "bad-tool", "has an MCP server with no command and no address."));
  return ["undefined as never"];
}

export function toolsCode(shape: ModelShape, uses: readonly ToolUse[], scope: FileScope): Code[] {
  const guarded = ({ confirm }: UsedTool | McpServer, source: Code): Code =>
    confirm
      ? code`${scope.helper("models/confirm", "confirmed")}(${literal(titleOf(shape))}, ${scope.local("options")}, ${source})`
      : source;
  return [
    ...uses.map((use) => guarded(use.tool, usedCode(shape, use, scope))),
    ...(shape.tools ?? []).filter(isMcpServer).map((tool) => guarded(tool, serverCode(shape, tool, scope))),
  ];
}
