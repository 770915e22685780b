import { type Graph, type GraphLink, type GraphStep, type Move, stepsFrom } from "./graph-model.ts";

const VALUES = [0, 1, 2];

/** The same seed gives the same throws. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }
}

/**
 * A region is a chain, which keeps every step reachable and gives every loop a way out, with further connectors
 * between any two of its steps. A parallel branch is a region of its own that leads to the join.
 */
class GraphMaker {
  private readonly dice: Dice;
  private readonly name: string;
  private readonly depth: number;
  private readonly steps: GraphStep[] = [];
  private readonly links: GraphLink[] = [];
  /** The steps that may get a plain way back, each with its region. */
  private readonly loopers = new Map<string, readonly string[]>();
  private orders = 0;

  constructor(dice: Dice, name: string, depth: number) {
    this.dice = dice;
    this.name = name;
    this.depth = depth;
  }

  make(): Graph {
    const { dice, name, steps, links } = this;
    const chain = this.region(2 + dice.below(this.depth > 0 ? 2 : 7), this.depth);
    const start = chain[0] ?? "";
    const inBranches = steps.filter(({ id }) => !chain.includes(id));
    if (inBranches.length > 0 && steps[0]?.kind === "code" && !steps[0].items && dice.chance(30))
      links.push({ from: start, to: dice.pick(inBranches).id, every: 3, order: 0 });
    for (const [from, region] of this.loopers) {
      const earlier = region.filter((id) => !stepsFrom(links, start, id).has(from));
      if (dice.chance(20)) links.push({ from, to: dice.pick(earlier), max: 1 + dice.below(3) });
    }
    const counted = links.map(
      (link, index): GraphLink => (link.max && index % 2 ? { ...link, maxPer: "entry" } : link),
    );
    return { name, start, steps, links: counted };
  }

  private move(mayThrow: boolean): Move {
    const { dice } = this;
    if (!mayThrow || dice.chance(65)) return dice.pick(VALUES);
    return { name: dice.pick(["Error", "Fault", "DeepFault"] as const), message: dice.pick(["red", "blue"]) };
  }

  private step(depth: number, isEnd: boolean): GraphStep {
    const { dice } = this;
    const id = `${this.name}s${this.steps.length}`;
    const attempts = dice.chance(15) ? 2 + dice.below(2) : undefined;
    if (isEnd) return { id, kind: "end", moves: [] };
    if (depth < 2 && dice.chance(8)) {
      const inner = new GraphMaker(dice, `${id}W`, depth + 1).make();
      return { id, kind: dice.pick(["call", "workflow"] as const), moves: [], attempts, inner };
    }
    const mayThrow = dice.chance(35);
    const items = dice.chance(12) ? ["a", "b", "c"].slice(dice.below(4)) : undefined;
    return {
      id,
      kind: "code",
      moves: Array.from({ length: 3 + dice.below(3) }, () => this.move(mayThrow)),
      isAsync: dice.chance(20),
      attempts,
      timeoutMs: dice.chance(4) ? 600_000 : undefined,
      items,
      concurrency: items && !mayThrow && dice.chance(50) ? 2 : undefined,
      stores: dice.chance(items ? 70 : 10),
    };
  }

  private region(length: number, depth: number, join?: string): string[] {
    const { dice, links } = this;
    const members = Array.from({ length }, (_, index) => {
      const step = this.step(depth, !join && index === length - 1 && dice.chance(40));
      this.steps.push(step);
      return step;
    });
    const ids = members.map(({ id }) => id);
    const targets = join ? [...ids, join] : ids;
    for (const [index, step] of members.entries()) {
      if (step.kind === "end") continue;
      const from = step.id;
      const next = targets[index + 1];
      const values = step.kind === "code" && !step.items ? dice.shuffled(VALUES) : [];
      this.errorRoutes(step, targets, Boolean(join));
      if (next && depth < 2 && dice.chance(12)) this.fork(from, next, depth + 1);
      else {
        this.loopers.set(from, ids);
        if (!next) continue;
        if (values.length > 0 && !join && dice.chance(12)) links.push({ from, to: next, when: values.splice(0, 2) });
        else links.push({ from, to: next, max: !join && dice.chance(10) ? 1 + dice.below(2) : undefined });
      }
      this.choices(step, targets, values);
    }
    return ids;
  }

  private choices({ id: from, kind, items }: GraphStep, targets: readonly string[], values: number[]): void {
    const { dice, links } = this;
    if (kind !== "code" || items) return;
    const test = (): Partial<GraphLink> => ({ every: 2 + dice.below(2), order: 1 + ((++this.orders * 37) % 97) });
    const add = (fields: Partial<GraphLink>): unknown => links.push({ from, to: dice.pick(targets), ...fields });
    if (dice.chance(25)) add({ when: values.splice(0, 1 + dice.below(2)) });
    if (dice.chance(15)) add({ when: [dice.pick(VALUES)], max: 1 + dice.below(3) });
    if (dice.chance(10)) add({ when: [dice.pick(VALUES)], ...test() });
    if (dice.chance(25))
      for (let left = 1 + dice.below(3); left > 0; left--) add({ ...test(), max: dice.chance(40) ? 2 : undefined });
  }

  private errorRoutes({ id: from, moves, inner }: GraphStep, targets: readonly string[], inBranch: boolean): void {
    const { dice, links } = this;
    if (!inner && moves.every((move) => typeof move === "number")) return;
    const add = (fields: Partial<GraphLink>): unknown => links.push({ from, to: dice.pick(targets), ...fields });
    for (const onError of [true, "Error", "Fault", "DeepFault"] as const) {
      if (dice.chance(onError !== true ? 15 : inBranch ? 95 : 60)) add({ onError });
      if (dice.chance(8)) add({ onError, max: 1 });
      if (dice.chance(10)) add({ onError, errorMatch: "^r" });
    }
  }

  private fork(from: string, join: string, depth: number): void {
    const { dice, links } = this;
    const entry = (exit: string): string => this.region(1 + dice.below(2), depth, exit)[0] ?? exit;
    const early = dice.chance(25) && entry(join);
    const starts = early ? [entry(early), entry(early)] : [entry(join)];
    starts.push(dice.chance(15) ? join : entry(join));
    for (const [index, to] of starts.entries())
      links.push({ from, to, max: index > 0 && dice.chance(15) ? 1 : undefined });
  }
}

/** A valid workflow, whose steps' ids start with its name. */
export function randomGraph(dice: Dice, name: string): Graph {
  return new GraphMaker(dice, name, 0).make();
}
