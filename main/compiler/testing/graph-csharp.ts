import type { Shapes } from "../../testing/workbench.ts";
import type { Graph, GraphLink, GraphStep } from "./graph-model.ts";

const SHARED = `using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;
namespace App {
public class Fault : Exception { public Fault(string message) : base(message) {} }
public class DeepFault : Fault { public DeepFault(string message) : base(message) {} }
public class Trial {
  public int Seed;
  public Stored Stored = new Stored();
  readonly Dictionary<string, int> calls = new Dictionary<string, int>();
  readonly List<string> seen = new List<string>();

  public int Calls(string id) { lock (this) return calls.ContainsKey(id) ? calls[id] : 0; }

  // Threads reach their items in any order, so the calls of one round of a forEach take turns.
  public int Play(StepContext step, string id, int round, params object[] moves) {
    lock (this) {
      while (round > 0 && Calls(id) % round != step.Index) Monitor.Wait(this);
      var count = Calls(id);
      calls[id] = count + 1;
      var item = (step as StepContext<string>)?.Item ?? "undefined";
      seen.Add(Quote(id + "#" + count) + ":" + Quote($"{step.Attempt} {item} {step.Index} {step.Error?.Message ?? "undefined"}"));
      Monitor.PulseAll(this);
      var move = moves[(Seed + count) % moves.Length];
      if (move is Exception) throw (Exception)move;
      return (int)move;
    }
  }

  public static string Quote(string text) => '"' + text.Replace("\\"", "\\\\\\"") + '"';

  public string Json() {
    var stored = typeof(Stored).GetFields().Where(field => field.GetValue(Stored) != null).Select(field => {
      var value = field.GetValue(Stored);
      return Quote(field.Name) + ":" + (value is int ? value : "[" + string.Join(",", (IEnumerable<int>)value) + "]");
    });
    var parts = new[] { calls.Select(call => Quote(call.Key) + ":" + call.Value), seen, stored }.Select(part => "{" + string.Join(",", part) + "}").ToArray();
    return "{\\"seed\\":" + Seed + ",\\"calls\\":" + parts[0] + ",\\"seen\\":" + parts[1] + ",\\"stored\\":" + parts[2] + "}";
  }
}

static class Program {
  static void Main(string[] args) {
    var ends = System.IO.File.ReadAllLines(args[0]).Select(line => line.Split(' ')).Select(run => {
      var packet = new Trial { Seed = int.Parse(run[1]) };
      var error = "";
      try { Type.GetType("App." + run[0]).GetMethod("Execute", new[] { typeof(Trial) }).Invoke(null, new[] { packet }); }
      catch (Exception thrown) { error = ",\\"error\\":" + Trial.Quote(thrown.InnerException.Message); }
      return "{\\"packet\\":" + packet.Json() + error + "}";
    });
    Console.Write("[" + string.Join(",", ends) + "]");
  }
}
}`;

const classOf = <Name>(error: Name): Name | string => (error === "Error" ? "Exception" : error);

function stepCode({ id, moves, isAsync, items, concurrency }: GraphStep, owner: string): string {
  const written = moves.map((move) =>
    typeof move === "number" ? move : `new ${classOf(move.name)}("${move.message}")`,
  );
  const played = `packet.Play(step, "${id}", ${concurrency ? items?.length : 0}, ${written.join(", ")})`;
  const head = `${id}(Trial packet, StepContext${items ? "<string>" : ""} step)`;
  const method = isAsync
    ? `async Task<int> ${head} { var move = ${played}; await Task.Yield(); return move; }`
    : `int ${head} => ${played};`;
  return `using System; using System.Threading.Tasks; namespace App { partial class ${owner} { ${method} } }`;
}

function connectorOf({ every, onError, ...fields }: GraphLink): Record<string, unknown> {
  const test = every && `(packet.Seed + packet.Calls("${fields.from}")) % ${every} == 0`;
  return { ...fields, onError: classOf(onError), if: test };
}

/** The graphs as the workflows of one C# program, which makes the runs that a file lists and prints how each ended. */
export function csharpDiagramOf(graphs: readonly Graph[]): [Shapes, Record<string, unknown>[]] {
  const shapes: Shapes = { shared: SHARED };
  const connectors: Record<string, unknown>[] = [];
  const fields: string[] = [];
  const add = ({ steps, links, start }: Graph, owner: string): void => {
    shapes[owner] ??= { kind: "workflow", packet: "Trial" };
    connectors.push(...links.map(connectorOf));
    for (const step of steps) {
      const { id, kind, attempts, timeoutMs, items, concurrency, inner, stores } = step;
      if (stores)
        fields.push(
          `public ${items ? (concurrency ? "int[]" : "System.Collections.Generic.List<int>") : "int?"} ${id};`,
        );
      shapes[id] = {
        ...{ kind, timeoutMs, concurrency, in: owner, start: id === start },
        ...(attempts && { retry: { attempts } }),
        ...(items && { forEach: `new string[] { ${JSON.stringify(items).slice(1, -1)} }` }),
        ...(stores && { into: `Stored.${id}` }),
        ...(kind === "call" && { workflow: inner?.name }),
        ...(kind === "code" && { code: stepCode(step, owner) }),
      };
      if (inner) add(inner, kind === "call" ? inner.name : id);
    }
  };
  for (const graph of graphs) add(graph, graph.name);
  shapes.stored = `namespace App { public class Stored { ${fields.join("\n")} } }`;
  return [shapes, connectors];
}
