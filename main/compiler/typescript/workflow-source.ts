import type { Diagnostic } from "../../../common/diagnostic.ts";
import { packetTypeOf, workflowName } from "../../../common/diagram/meaning.ts";
import { isIdentifier, toIdentifier } from "../../../common/diagram/names.ts";
import { titleOf } from "../../../common/text.ts";
import type { Step, Unit, Workflow } from "../plan/types.ts";
import { error } from "../problems.ts";
import { type Analyzer, parseModule } from "./analyze.ts";
import type { Signature } from "./declarations.ts";
import type { Import, LineOrigin, Quote } from "./module.ts";
import type { Binding, Scopes } from "./scopes.ts";
import { findStepFunction } from "./step-function.ts";

export interface WorkflowContext {
  readonly unit: Unit;
  readonly scopes: Scopes;
  readonly analyzer: Analyzer;
  readonly diagnostics: Diagnostic[];
  signatureOf(step: Binding): Required<Signature>;
}

export interface WorkflowSource {
  readonly body: string;
  readonly origins: (LineOrigin | undefined)[];
  readonly quotes: Quote[];
  /** The steps' functions. */
  readonly imports: Import[];
}

function isType(text: string): boolean {
  const source = `type Packet = ${text};`;
  const { program, errors, comments } = parseModule(source);
  return (
    errors.length === 0 && comments.length === 0 && program.body.length === 1 && !/[\n\r\u2028\u2029]|;\s*$/.test(text)
  );
}

export function generateWorkflow(workflow: Workflow, context: WorkflowContext): WorkflowSource {
  const { unit, scopes, analyzer, diagnostics } = context;
  const { shape } = workflow;
  let [name, packet] = [workflowName(shape), packetTypeOf(shape)];
  if (!isIdentifier(name)) {
    diagnostics.push(
      error("bad-name", `The name of workflow "${titleOf(shape)}" is not an identifier.`, { shape: shape.id }),
    );
    name = "Workflow";
  }
  if (!isType(packet)) {
    diagnostics.push(
      error("bad-name", `The packet of workflow "${titleOf(shape)}" is not a type.`, { shape: shape.id }),
    );
    packet = "never";
  }
  const imports: Import[] = [];
  const taken = new Set(["packet", "step", name]);
  const calls: [string, LineOrigin?][] = [];
  let [isAsync, takesContext] = [false, false];
  for (let step: Step | undefined = workflow.start; step; step = step.routes[0]?.to) {
    const found = findStepFunction(step.shape, analyzer.factsOf(step.shape.code ?? ""), packet, diagnostics);
    if (!found) continue;
    const binding = { ...found, shape: step.shape, unit };
    const wanted = found.name === "default" ? toIdentifier(titleOf(step.shape), "camel", "run") : found.name;
    let local = wanted;
    for (let n = 2; taken.has(local) || (local !== found.name && scopes.resolve(local, shape, unit).length > 0); n++)
      local = wanted + n;
    taken.add(local);
    imports.push({ binding, local, value: true, eager: false, isStep: true });
    const { arity, returnsPromise } = context.signatureOf(binding);
    isAsync ||= returnsPromise;
    takesContext ||= arity > 1;
    const origin = {
      shape: step.shape.id,
      context: `Step "${titleOf(step.shape)}" does not take the packet ${packet}`,
    };
    calls.push([
      `    ${returnsPromise ? "await " : ""}${local}(${["packet", "step"].slice(0, arity).join(", ")});`,
      origin,
    ]);
  }
  const builtIn = (global: string): string =>
    taken.has(global) || scopes.resolve(global, shape, unit).length > 0 ? `globalThis.${global}` : global;
  const stepContext = `    const step = { signal: new ${builtIn("AbortController")}().signal, attempt: 1, error: undefined, item: undefined, index: 0 };`;
  const lines: [string, LineOrigin?][] = [
    [`export const ${name} = {`],
    [
      isAsync
        ? `  async Execute(packet: ${packet}): ${builtIn("Promise")}<${packet}> {`
        : `  Execute(packet: ${packet}): ${packet} {`,
    ],
    ...(takesContext ? [[stepContext] as [string]] : []),
    ...calls,
    ["    return packet;"],
    ["  },"],
    ["};"],
  ];
  const body = `${lines.map(([text]) => text).join("\n")}\n`;
  const quotes = [
    { start: "export const ".length, text: name, field: "name", shape: shape.id },
    { start: body.indexOf("(packet: ") + "(packet: ".length, text: packet, field: "packet", shape: shape.id },
  ];
  return { body, quotes, origins: lines.map(([, origin]) => origin), imports };
}
