import type { Shapes } from "../../testing/workbench.ts";
import type { Graph, GraphLink, GraphStep } from "./graph-model.ts";

const SHARED = `
export interface Trial {
  seed: number;
  calls: Record<string, number>;
  seen: Record<string, string>;
  stored: Record<string, unknown>;
}
class Fault extends Error {}
class DeepFault extends Fault {}
const errors = { Error, Fault, DeepFault };
type Move = 0 | 1 | 2 | { name: keyof typeof errors; message: string };

export function play(packet: Trial, step: StepContext, id: string, moves: Move[]): 0 | 1 | 2 {
  const count = packet.calls[id] ?? 0;
  packet.calls[id] = count + 1;
  packet.seen[id + "#" + count] = [step.attempt, step.item, step.index, (step.error as Error)?.message].map(String).join(" ");
  const move = moves[(packet.seed + count) % moves.length]!;
  if (typeof move === "object") throw new errors[move.name](move.message);
  return move;
}

export async function later<Value>(ticks: number, value: Value): Promise<Value> {
  for (let left = ticks % 4; left > 0; left--) await new Promise((done) => setImmediate(done));
  return value;
}`;

const SHARED_PYTHON = `
class Fault(Exception): pass
class DeepFault(Fault): pass

def play(packet: Trial, step: StepContext, id: str, moves: list):
    count = int(packet["calls"].get(id, 0))
    packet["calls"][id] = count + 1
    seen = [step.attempt, step.item, step.index, step.error]
    packet["seen"][f"{id}#{count}"] = " ".join("undefined" if value is None else str(value) for value in seen)
    move = moves[(int(packet["seed"]) + count) % len(moves)]
    if isinstance(move, dict):
        raise {"Error": Exception, "Fault": Fault, "DeepFault": DeepFault}[move["name"]](move["message"])
    return move`;

const OBSERVER = `
observeWorkflows((event) => {
  const trace = traces.get(event.packet);
  if (event.type === "step-start") trace?.visited.push(event.shape);
  if (event.type === "connector") trace?.taken.push(event.connector);
});`;

/** Starts all the runs that a JSON file lists at once, and prints how each ended. */
function program(graphs: readonly Graph[], observes: boolean): string {
  return `import { readFileSync } from "node:fs";
const workflows: Record<string, { Execute(packet: Trial): unknown }> = { ${graphs.map(({ name }) => name).join(", ")} };
const traces = new Map<unknown, { visited: string[]; taken: string[] }>();
${observes ? OBSERVER : ""}
export async function main([path]: string[]) {
  const runs: [string, Trial][] = JSON.parse(readFileSync(path!, "utf8"));
  const ends = runs.map(async ([name, packet]) => {
    const trace = { visited: [], taken: [] };
    traces.set(packet, trace);
    try {
      return { packet: await workflows[name]!.Execute(packet), ...trace };
    } catch (error) {
      return { packet, error: (error as Error).message, ...trace };
    }
  });
  console.log(JSON.stringify(await Promise.all(ends)));
}`;
}

function stepCode({ id, moves, isAsync }: GraphStep, { links }: Graph, inPython: boolean): string {
  const played = `play(packet, step, "${id}", ${JSON.stringify(moves)})`;
  // A literal type must have a route for each of its values.
  const hasFallback = links.some(({ from, when, every, onError }) => from === id && !when && !every && !onError);
  if (inPython) {
    const head = `def ${id}(packet: Trial, step: StepContext) -> ${hasFallback ? "Literal[0, 1, 2]" : "int"}`;
    return `from typing import Literal\n${isAsync ? "async " : ""}${head}:\n    return ${played}`;
  }
  const type = hasFallback ? "0 | 1 | 2" : "number";
  const head = `function ${id}(packet: Trial, step: StepContext)`;
  return isAsync
    ? `export async ${head}: Promise<${type}> { return later(packet.seed + step.index + ${moves.length}, ${played}); }`
    : `export ${head}: ${type} { return ${played}; }`;
}

function connectorOf({ every, ...fields }: GraphLink): Record<string, unknown> {
  return { ...fields, if: every && `(packet.seed + packet.calls.${fields.from}!) % ${every} === 0` };
}

/** One diagram that holds many graphs, because a build costs more than a workflow does. */
export function diagramOf(
  graphs: readonly Graph[],
  observes = false,
  inPython?: (step: GraphStep) => boolean,
): [Shapes, Record<string, unknown>[]] {
  const shapes: Shapes = { shared: SHARED, app: program(graphs, observes) };
  if (inPython) shapes.sharedPython = { language: "python", code: SHARED_PYTHON };
  const connectors: Record<string, unknown>[] = [];
  const addWorkflow = (graph: Graph): void => {
    shapes[graph.name] = { kind: "workflow", packet: "Trial" };
    addSteps(graph, graph.name);
  };
  const addSteps = (graph: Graph, container: string): void => {
    connectors.push(...graph.links.map(connectorOf));
    for (const step of graph.steps) {
      const { id, kind, attempts, timeoutMs, items, concurrency, inner } = step;
      const isPython = kind === "code" && inPython?.(step) === true;
      shapes[id] = {
        kind,
        in: container,
        start: id === graph.start,
        retry: attempts ? { attempts } : undefined,
        timeoutMs,
        forEach: items && JSON.stringify(items),
        concurrency,
        into: step.stores ? `stored.${id}` : undefined,
        workflow: kind === "call" ? inner?.name : undefined,
        code: kind === "code" ? stepCode(step, graph, isPython) : undefined,
        language: isPython ? "python" : undefined,
      };
      if (inner && kind === "call") addWorkflow(inner);
      else if (inner) addSteps(inner, id);
    }
  };
  for (const graph of graphs) addWorkflow(graph);
  return [shapes, connectors];
}
