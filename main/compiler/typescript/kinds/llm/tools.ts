// The code for a model step's `tools`.
import { nearestName } from "../../../../../common/base/names.ts";
import { oneLine, splitArguments, titleOf } from "../../../../../common/base/text.ts";
import type { Shape } from "../../../../../common/diagram/model.ts";
import { isWebAddress, stepFault } from "../../../../../common/kinds/llm/checks.ts";
import type { ModelShape } from "../../../../../common/kinds/llm/kind.ts";
import { inFull, isMcpServer } from "../../../../../common/kinds/llm/tools.ts";
import { isWorkflow } from "../../../../../common/kinds/traits.ts";
import type { Unit } from "../../../core/plan/types.ts";
import type { WorkflowContext } from "../../emit/context.ts";
import { literal } from "../../emit/fields.ts";
import type { FileScope } from "../../emit/scope.ts";
import { type Code, code } from "../../emit/statements.ts";
import type { Binding } from "../../names/scopes.ts";
import type { ToolSignature } from "../../probes/tool-types.ts";

/** The names that providers allow for a tool. */
const TOOL_NAME = /^[a-zA-Z_][\w-]{0,63}$/;

/** A function or a workflow that a model may call. */
export interface ToolUse {
  readonly binding: Binding;
  /** Where its name is in the step's `tools`. */
  readonly path: readonly (string | number)[];
  readonly confirm: boolean;
  readonly signature: ToolSignature;
}

/** Finds the functions and workflows that a model step names as its tools. */
export function findTools(
  shape: ModelShape,
  workflow: Shape,
  unit: Unit,
  { scopes, diagnostics, toolSignatureOf }: WorkflowContext,
): ToolUse[] {
  return (shape.tools ?? []).flatMap((entry, index): ToolUse[] => {
    if (isMcpServer(entry) || shape.tools?.indexOf(entry) !== index) return [];
    const { use: name, confirm = false } = inFull(entry);
    const refuse = (problem: string, help?: string, kind = "bad-tool"): [] => {
      diagnostics.push(stepFault(shape, kind, `cannot use "${oneLine(name)}" as a tool: ${problem}`, help));
      return [];
    };
    // One that is out of reach is left for the type checker, whose error offers the arrow.
    const [binding] = [...scopes.resolve(name, workflow, unit), ...scopes.everywhere(name)];
    if (!binding) {
      const nearest = nearestName(
        name,
        scopes.visibleFrom(workflow, unit).map((visible) => visible.name),
      );
      return refuse(
        "nothing has that name.",
        nearest ? `Did you mean "${nearest}"?` : "Name a workflow, or a function that a shape exports.",
        "unknown-tool",
      );
    }
    if (binding.kind === "type") return refuse("it is a type.");
    if (name === "packet") return refuse("that is the packet's name.", "Rename the function.");
    if (!TOOL_NAME.test(name))
      return refuse("providers allow only ASCII letters, digits and _ in a tool's name, 64 at most.");
    const signature = toolSignatureOf(binding);
    if (signature.fault)
      refuse(signature.fault, "A tool takes what JSON can hold: text, numbers, booleans, lists and plain objects.");
    return [{ binding, path: typeof entry === "string" ? [index] : [index, "use"], confirm, signature }];
  });
}

export function toolsCode(shape: ModelShape, uses: readonly ToolUse[], scope: FileScope): Code[] {
  const own = uses.map(
    ({ binding: { name, shape: home }, path, confirm, signature: { description, input, parameters } }): Code => {
      const quote = [{ text: name, field: "tools", shape: shape.id, path }];
      const tool = literal({
        name,
        description: isWorkflow(home)
          ? `Runs the workflow "${titleOf(home)}" on a packet, and returns the final packet.`
          : description,
        input,
        parameters,
      });
      const source = isWorkflow(home)
        ? code`${scope.helper("models/tools", "workflowTool")}(${quote}, ${scope.local("options")}, ${tool})`
        : code`${scope.helper("models/tools", "functionTool")}(${quote}, ${tool})`;
      return confirm
        ? code`${scope.helper("models/confirm", "confirmed")}(${literal(titleOf(shape))}, ${scope.local("options")}, ${source})`
        : source;
    },
  );
  const servers = (shape.tools ?? []).flatMap((tool): Code[] => {
    if (!isMcpServer(tool)) return [];
    const { mcp, ...options } = tool;
    const server = isWebAddress(mcp) ? mcp : splitArguments(mcp);
    if (server.length > 0)
      return [[`${scope.helper("models/mcp", "mcpTools")}(${literal(server)}, ${literal(options)})`]];
    scope.diagnostics.push(stepFault(shape, "bad-tool", "has an MCP server with no command and no address."));
    return [];
  });
  return [...own, ...servers];
}
