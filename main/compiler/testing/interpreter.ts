// The meaning of a workflow, by brute force. It must share no code with the compiler, which it is there to check.
import { type Graph, type GraphLink, type GraphStep, newPacket, stepsFrom, type TrialPacket } from "./graph-model.ts";

const MOST_VISITS = 200;
const LINEAGE = ["DeepFault", "Fault", "Error"];

export interface Expected {
  readonly packet: TrialPacket;
  readonly error?: string;
  /** For each call, those that come directly before it. Parallel branches leave the rest of the order open. */
  readonly before: Record<string, readonly string[]>;
  readonly visited: readonly string[];
  /** As `from->to`. */
  readonly taken: readonly string[];
  /** The rules that the run needed. */
  readonly rules: ReadonlySet<string>;
}

class Thrown extends Error {
  constructor(name: string, message: string) {
    super(message);
    this.name = name;
  }
}

/** The run does not end, or a branch fails and how far the others get is a matter of timing. */
class Undecided extends Error {}

/** One line of control: the run itself, or a parallel branch. */
interface Thread {
  last: readonly string[];
  error?: Thrown;
}

interface Frame {
  readonly graph: Graph;
  readonly uses: Map<GraphLink, number>;
}

const isPlain = ({ when, every, onError }: GraphLink): boolean => !when && !every && !onError;
const byMax = (a: GraphLink, b: GraphLink): number => (a.max ?? 99) - (b.max ?? 99);

function joinOf({ steps, links }: Graph, branches: readonly GraphLink[]): string {
  const isLast = (id: string): boolean => links.every(({ from, onError, max }) => from !== id || onError || max);
  const isPassed = (id: string, start: string): boolean => ![...stepsFrom(links, start, id)].some(isLast);
  const passed = steps.map(({ id }) => id).filter((id) => branches.every(({ to }) => isPassed(id, to)));
  const nearest = passed.find((id) => passed.every((other) => isPassed(other, id)));
  if (!nearest) throw new Error("The branches have no join.");
  return nearest;
}

/** Whether `taken` comes from outside to a head of the innermost loop that `counted` lies on. */
function entersLoopOf(graph: Graph, counted: GraphLink, taken: GraphLink): boolean {
  const { links, start } = graph;
  let [heads, inside]: [string[], readonly GraphLink[]] = [[], []];
  for (let left = links; left.includes(counted) && stepsFrom(left, counted.to).has(counted.from); ) {
    const members = [...stepsFrom(left, counted.to)].filter((id) => stepsFrom(left, id).has(counted.from));
    heads = members.filter((id) => id === start || links.some(({ from, to }) => to === id && !members.includes(from)));
    inside = left.filter(({ from, to }) => members.includes(from) && members.includes(to));
    left = inside.filter(({ to }) => !heads.includes(to));
  }
  const toHeads = inside.filter(({ from }) => !heads.includes(from));
  const fromHeads = inside.filter(({ to }) => !heads.includes(to));
  const round = stepsFrom(toHeads, counted.to);
  for (const { id } of graph.steps) if (stepsFrom(fromHeads, id).has(counted.from)) round.add(id);
  for (const id of round) {
    const leadsBack = ({ max, to }: GraphLink): boolean => Boolean(max) && !stepsFrom(links, start, to).has(id);
    const branches = links.filter((link) => link.from === id && isPlain(link) && !leadsBack(link));
    const beside =
      branches.length > 1 ? branches.flatMap(({ to }) => [...stepsFrom(links, to, joinOf(graph, branches))]) : [];
    if (beside.some((other) => round.has(other))) for (const other of beside) round.add(other);
  }
  return heads.includes(taken.to) && round.has(taken.to) && !round.has(taken.from);
}

class Interpreter implements Expected {
  readonly packet: TrialPacket;
  readonly before: Record<string, readonly string[]> = {};
  readonly visited: string[] = [];
  readonly taken: string[] = [];
  readonly rules = new Set<string>();
  error?: string;

  constructor(seed: number) {
    this.packet = newPacket(seed);
  }

  execute(graph: Graph, caller: Thread): void {
    const thread = { last: caller.last };
    try {
      this.walk({ graph, uses: new Map() }, thread, graph.start);
    } finally {
      caller.last = thread.last;
    }
  }

  private walk(frame: Frame, thread: Thread, start: string, stop?: string): void {
    for (let id: string | undefined = start; id !== undefined && id !== stop; ) id = this.visit(frame, thread, id);
  }

  private take({ graph, uses }: Frame, link: GraphLink, rule: string): string {
    for (const counted of uses.keys())
      if (counted.maxPer && entersLoopOf(graph, counted, link) && uses.delete(counted)) this.rules.add("maxPer");
    uses.set(link, (uses.get(link) ?? 0) + 1);
    this.taken.push(`${link.from}->${link.to}`);
    this.rules.add(rule);
    return link.to;
  }

  /** Runs a step, and says which is next. */
  private visit(frame: Frame, thread: Thread, id: string): string | undefined {
    const { graph, uses } = frame;
    const step = graph.steps.find((candidate) => candidate.id === id);
    if (!step) throw new Error(`There is no step ${id}.`);
    if (this.visited.push(id) > MOST_VISITS) throw new Undecided();
    this.rules.add(step.kind);
    if (step.kind === "end") return undefined;
    const drawn = graph.links.filter(({ from }) => from === id);
    const open = drawn.filter((link) => (uses.get(link) ?? 0) < (link.max ?? Number.POSITIVE_INFINITY)).sort(byMax);
    if (open.length < drawn.length) this.rules.add("max");
    let value: unknown;
    try {
      value = this.perform(step, thread);
    } catch (error) {
      if (!(error instanceof Thrown)) throw error;
      return this.recover(frame, thread, open, error);
    }

    const beat = this.packet.seed + (this.packet.calls[id] ?? 0);
    const holding = open
      .filter(({ every }) => !every || beat % every === 0)
      .sort((a, b) => (a.order ?? 99) - (b.order ?? 99));
    const byValue = holding.find(({ when }) => when?.some((wanted) => wanted === value));
    if (byValue) return this.take(frame, byValue, byValue.every ? "when with if" : "when");
    const [byTest, second] = holding.filter(({ when, every }) => every && !when);
    if (byTest) return this.take(frame, byTest, second ? "order" : "if");
    const leadsBack = (link: GraphLink): boolean =>
      Boolean(link.max) && !stepsFrom(graph.links, graph.start, link.to).has(id);
    const back = open.filter(isPlain).find(leadsBack);
    if (back) return this.take(frame, back, "way back");
    const onward = drawn.filter((link) => isPlain(link) && !leadsBack(link));
    const [first] = onward.filter((link) => open.includes(link));
    if (first) return onward.length > 1 ? this.fork(frame, thread, onward, open) : this.take(frame, first, "plain");
    if (open.every(({ onError }) => onError)) return undefined;
    this.rules.add("no match");
    const usedUp = drawn
      .filter(
        (link) => !open.includes(link) && !link.onError && (link.when?.some((wanted) => wanted === value) ?? true),
      )
      .map(({ max, to }) => ` The max of ${max} is used up on the connector to "${to}".`);
    if (usedUp.length > 0) this.rules.add("runs out");
    throw new Thrown("Error", `Step "${id}" returned ${value}, and no connector matches.${usedUp.sort().join("")}`);
  }

  private recover(frame: Frame, thread: Thread, open: readonly GraphLink[], error: Thrown): string {
    for (const name of [...LINEAGE.slice(LINEAGE.indexOf(error.name)), true]) {
      const named = open.filter(({ onError }) => onError === name);
      const link =
        named.find(({ errorMatch }) => errorMatch && new RegExp(errorMatch).test(error.message)) ??
        named.find(({ errorMatch }) => !errorMatch);
      if (!link) continue;
      thread.error = error;
      const kind = name === true ? "any error" : name === error.name ? "error name" : "error base class";
      return this.take(frame, link, link.errorMatch ? "errorMatch" : kind);
    }
    this.rules.add("uncaught error");
    throw error;
  }

  private fork(frame: Frame, thread: Thread, branches: readonly GraphLink[], open: readonly GraphLink[]): string {
    const { links } = frame.graph;
    const join = joinOf(frame.graph, branches);
    const meet = (a: GraphLink, b: GraphLink): boolean =>
      a === b || [...stepsFrom(links, a.to, join)].some((id) => stepsFrom(links, b.to, join).has(id));
    const ends: string[] = [];
    for (const link of branches) {
      const group = branches.filter((other) => meet(link, other));
      if (group[0] !== link || !group.some((member) => open.includes(member))) continue;
      if (group.length > 1) this.rules.add("early join");
      const own = { ...thread };
      try {
        const start = group.length > 1 ? this.fork(frame, own, group, open) : this.take(frame, link, "parallel");
        this.walk(frame, own, start, join);
      } catch (error) {
        throw error instanceof Thrown ? new Undecided() : error;
      }
      ends.push(...own.last);
    }
    thread.last = [...new Set(ends)];
    return join;
  }

  private perform(step: GraphStep, thread: Thread): unknown {
    const value =
      step.items?.map((item, index) => this.attempt(step, thread, item, index)) ?? this.attempt(step, thread);
    if (step.items) this.rules.add(step.concurrency ? "concurrency" : "forEach");
    if (step.stores) {
      this.rules.add("into");
      this.packet.stored[step.id] = value;
    }
    return value;
  }

  private attempt(step: GraphStep, thread: Thread, item?: string, index = 0): unknown {
    let { error } = thread;
    for (let attempt = 1; ; attempt++) {
      try {
        if (step.inner) return this.execute(step.inner, thread);
        return this.call(step, thread, `${attempt} ${item} ${index} ${error?.message}`);
      } catch (thrown) {
        if (!(thrown instanceof Thrown) || attempt >= (step.attempts ?? 1)) throw thrown;
        this.rules.add("retry");
        error = thrown;
      }
    }
  }

  private call({ id, moves }: GraphStep, thread: Thread, context: string): unknown {
    const { calls, seen, seed } = this.packet;
    const count = calls[id] ?? 0;
    const name = `${id}#${count}`;
    calls[id] = count + 1;
    seen[name] = context;
    this.before[name] = thread.last;
    thread.last = [name];
    const move = moves[(seed + count) % moves.length];
    if (typeof move === "object") throw new Thrown(move.name, move.message);
    return move;
  }
}

/** What a run must do. Nothing, if it has no end or its end depends on timing. */
export function interpret(graph: Graph, seed: number): Expected | undefined {
  const run = new Interpreter(seed);
  try {
    run.execute(graph, { last: [] });
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    if (!(error instanceof Thrown)) throw error;
    run.error = error.message;
  }
  return run;
}
