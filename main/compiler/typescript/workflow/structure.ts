import { type Dominance, dominance, groupBy, reachable } from "../../../../common/base/graph.ts";
import { type Condition, guarded, type Label, line, negated, nest, type Statement } from "../emit/statements.ts";

/** One way on from a node. The last of a list has no condition. */
export interface Arm {
  readonly condition?: Condition;
  readonly statements: Statement[];
  /** Absent if the statements end in a `throw`. */
  readonly to?: FlowNode | "finish";
}

export interface FlowNode {
  /** For labels. */
  readonly name: string;
  readonly before: Statement[];
  /** What the handler guards. */
  readonly body: Statement[];
  readonly handler?: { readonly name: string; readonly statements: Statement[]; readonly arms: Arm[] };
  readonly arms: Arm[];
}

/** Deeper than this, indentation alone would make the code grow faster than the diagram. */
const DEEPEST = 32;
/** A way on with more nodes than this continues at the same depth, and the others go in an `if`. */
const LONGEST_NESTED = 6;

class Unstructured extends Error {}

function successors({ arms, handler }: FlowNode): FlowNode[] {
  return [...arms, ...(handler?.arms ?? [])].flatMap(({ to }) => (typeof to === "object" ? to : []));
}

function ownStatements(
  { before, body, handler }: FlowNode,
  choose: (arms: readonly Arm[]) => Statement[],
): Statement[] {
  if (!handler) return [...before, ...body];
  return [
    ...before,
    { type: "try", body, name: handler.name, handler: [...handler.statements, ...choose(handler.arms)] },
  ];
}

function inTurn(arms: readonly Arm[], bodyOf: (arm: Arm) => Statement[]): Statement[] {
  return arms.flatMap((arm) => (arm.condition ? guarded(arm.condition, bodyOf(arm)) : bodyOf(arm)));
}

/**
 * Lays a graph out along its dominator tree. A node with one way in is written where that way leads. One with
 * several follows a labelled block that holds them all, and a node that loops lead back to heads a `while`.
 */
class Structurer {
  private readonly finish: Label;
  private readonly graph: Dominance<FlowNode>;
  private readonly sizes = new Map<FlowNode, number>();
  private readonly blocks = new Map<FlowNode, Label>();
  private readonly loops = new Map<FlowNode, Label>();
  /** The nodes that are written after a node's own statements, and after its loop. */
  private readonly followers = new Map<FlowNode, FlowNode[]>();
  private readonly exits = new Map<FlowNode, FlowNode[]>();

  constructor(start: FlowNode, finish: Label, nameLabel: (wanted: string) => string) {
    this.finish = finish;
    this.graph = dominance(start, successors);
    const { order, dominator, predecessors } = this.graph;
    for (const node of order.toReversed()) {
      const [size, above] = [(this.sizes.get(node) ?? 0) + 1, dominator.get(node) ?? node];
      this.sizes.set(node, size);
      if (above !== node) this.sizes.set(above, (this.sizes.get(above) ?? 0) + size);
    }
    const headsOf = this.findLoops(nameLabel);
    /** The outermost loop that is left on the way to a node. */
    const loopLeft = (node: FlowNode): FlowNode | undefined =>
      headsOf.get(dominator.get(node) ?? node)?.find((head) => !headsOf.get(node)?.includes(head));
    const isMerge = (node: FlowNode): boolean =>
      (predecessors.get(node) ?? []).filter((from) => !this.leadsBack(from, node)).length > 1;
    for (const [head, nodes] of groupBy(order.slice(1), loopLeft)) {
      const merges = nodes.filter(isMerge);
      const largest = nodes.reduce((a, b) => (this.sizeOf(b) > this.sizeOf(a) ? b : a));
      if (head) this.exits.set(head, merges.length > 0 ? merges : [largest]);
      else
        for (const [above, below] of groupBy(merges, (node) => dominator.get(node) ?? node))
          this.followers.set(above, below);
    }
    for (const node of [...this.exits.values(), ...this.followers.values()].flat())
      this.blocks.set(node, { kind: "block", name: nameLabel(`before ${node.name}`) });
  }

  private leadsBack(from: FlowNode, to: FlowNode): boolean {
    return (this.graph.rank.get(to) ?? 0) <= (this.graph.rank.get(from) ?? 0);
  }

  private sizeOf(node: Arm["to"]): number {
    return (typeof node === "object" && this.sizes.get(node)) || 0;
  }

  /** The heads of the loops around each node, outermost first. */
  private findLoops(nameLabel: (wanted: string) => string): Map<FlowNode, FlowNode[]> {
    const { order, predecessors } = this.graph;
    const headsOf = new Map<FlowNode, FlowNode[]>();
    for (const head of order) {
      const closing = (predecessors.get(head) ?? []).filter((from) => this.leadsBack(from, head));
      if (closing.length === 0) continue;
      this.loops.set(head, { kind: "loop", name: nameLabel(`from ${head.name}`) });
      for (const node of reachable([head, ...closing], (inner) =>
        inner === head ? [] : (predecessors.get(inner) ?? []),
      )) {
        const heads = [...(headsOf.get(node) ?? []), head];
        // A member that comes before the head is a second way into the loop.
        if (heads.length > DEEPEST || !this.leadsBack(node, head)) throw new Unstructured();
        headsOf.set(node, heads);
      }
    }
    return headsOf;
  }

  /** A loop and not a recursion, because a chain may have thousands of steps. */
  write(start: FlowNode, depth: number, isInLoop = false): Statement[] {
    const statements: Statement[] = [];
    for (let node: FlowNode | undefined = start; node; ) {
      const loop: Label | undefined = isInLoop && node === start ? undefined : this.loops.get(node);
      const after: FlowNode[] = (loop ? this.exits : this.followers).get(node) ?? [];
      const inner = depth + after.length;
      if (inner > DEEPEST) throw new Unstructured();
      const own: { statements: Statement[]; next?: FlowNode } = loop
        ? { statements: [{ type: "loop", label: loop, body: this.write(node, inner + 1, true) }] }
        : this.writeOne(node, inner);
      let written = own.next && after.length > 0 ? [...own.statements, ...this.write(own.next, inner)] : own.statements;
      for (const [index, follower] of after.entries()) {
        const label = this.blocks.get(follower) ?? this.finish;
        written = [
          { type: "block", label, body: written },
          ...(index < after.length - 1 ? this.write(follower, inner - index) : []),
        ];
      }
      for (const statement of written) statements.push(statement);
      node = after.at(-1) ?? own.next;
    }
    return statements;
  }

  private writeOne(node: FlowNode, depth: number): { statements: Statement[]; next?: FlowNode } {
    const labelOf = ({ to }: Arm): Label | undefined =>
      to === "finish" ? this.finish : to && (this.leadsBack(node, to) ? this.loops : this.blocks).get(to);
    const inlined = (arm: Arm): FlowNode | undefined =>
      typeof arm.to === "object" && !labelOf(arm) ? arm.to : undefined;
    const startOf = (arm: Arm): Statement[] => {
      const label = labelOf(arm);
      return label ? [...arm.statements, { type: "jump", label }] : arm.statements;
    };
    const bodyOf = (arm: Arm): Statement[] => {
      const next = inlined(arm);
      return [...startOf(arm), ...(next ? this.write(next, depth + 1) : [])];
    };
    const { arms } = node;
    const largest = arms.reduce((a, b) => (this.sizeOf(inlined(b)) >= this.sizeOf(inlined(a)) ? b : a));
    const main = (this.sizeOf(inlined(largest)) <= LONGEST_NESTED && arms.at(-1)) || largest;
    const [earlier, later] = [arms.slice(0, arms.indexOf(main)), arms.slice(arms.indexOf(main) + 1)];
    const statements = [
      ...ownStatements(node, (caught) => inTurn(caught, bodyOf)),
      ...inTurn(earlier, bodyOf),
      ...(main.condition ? [guarded(negated(main.condition), inTurn(later, bodyOf))] : []),
      ...startOf(main),
    ];
    return { statements, next: inlined(main) };
  }
}

function stateLoop(start: FlowNode, finish: Label, fresh: (wanted: string) => string): Statement[] {
  const state = fresh("state");
  const names = new Map(
    [...reachable([start], successors)].map((node) => [node, JSON.stringify(fresh(`at ${node.name}`))]),
  );
  const bodyOf = ({ statements, to }: Arm): Statement[] =>
    !to
      ? statements
      : [
          ...statements,
          ...(to === "finish"
            ? [{ type: "jump", label: finish } as const]
            : [line(`${state} = ${names.get(to)};`), line("break;")]),
        ];
  const cases = [...names].map(([node, name]) =>
    nest(
      `case ${name}: {`,
      [...ownStatements(node, (arms) => inTurn(arms, bodyOf)), ...inTurn(node.arms, bodyOf)],
      "}",
    ),
  );
  return [
    line(`let ${state}: string = ${names.get(start)};`),
    nest("while (true) {", [nest(`switch (${state}) {`, cases, "}")], "}"),
  ];
}

/** A graph as `if`, `while` and `try`, or failing that as a loop over a state. `fresh` makes an unused name of some words. */
export function structure(start: FlowNode, finish: Label, fresh: (wanted: string) => string): Statement[] {
  try {
    return new Structurer(start, finish, fresh).write(start, 0);
  } catch (error) {
    if (!(error instanceof Unstructured)) throw error;
    return stateLoop(start, finish, fresh);
  }
}
