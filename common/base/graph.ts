/**
 * The strongly connected components of a graph, each after those that it leads to, and otherwise in the order
 * of `nodes`. Iterative, because a chain of thousands of shapes would overflow the stack.
 */
export function components<Node>(nodes: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Node[][] {
  interface Visit {
    readonly node: Node;
    readonly index: number;
    readonly next: Iterator<Node>;
    low: number;
    open: boolean;
  }
  const visits = new Map<Node, Visit>();
  const unassigned: Visit[] = [];
  const path: Visit[] = [];
  const found: Node[][] = [];
  const enter = (node: Node): void => {
    const visit = { node, index: visits.size, low: visits.size, open: true, next: successors(node)[Symbol.iterator]() };
    visits.set(node, visit);
    unassigned.push(visit);
    path.push(visit);
  };
  for (const root of nodes) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const step = visit.next.next();
      if (!step.done) {
        const seen = visits.get(step.value);
        if (!seen) enter(step.value);
        else if (seen.open) visit.low = Math.min(visit.low, seen.index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.low = Math.min(parent.low, visit.low);
      if (visit.low !== visit.index) continue;
      const members = unassigned.splice(unassigned.lastIndexOf(visit));
      for (const member of members) member.open = false;
      found.push(members.map(({ node }) => node));
    }
  }
  return found;
}

/** The starting nodes and everything that they lead to, nearest first. */
export function reachable<Node>(starts: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Set<Node> {
  const seen = new Set(starts);
  for (const node of seen) for (const next of successors(node)) seen.add(next);
  return seen;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export interface Dominance<Node> {
  /** The nodes that the root leads to, each before those after it, except along the edges that close loops. */
  readonly order: readonly Node[];
  readonly rank: ReadonlyMap<Node, number>;
  readonly predecessors: ReadonlyMap<Node, readonly Node[]>;
  /** The last node that every path from the root to a node passes before it. */
  readonly dominator: ReadonlyMap<Node, Node>;
  /** The last node that every path to either of two nodes passes; it may be one of them. */
  common(a: Node, b: Node): Node;
}

export function dominance<Node>(root: Node, successors: (node: Node) => readonly Node[]): Dominance<Node> {
  const order: Node[] = [];
  const predecessors = new Map<Node, Node[]>([[root, []]]);
  const path = [{ node: root, waiting: [...successors(root)] }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.waiting.pop();
    if (next === undefined) order.push(path.pop()?.node ?? root);
    else if (predecessors.has(next)) predecessors.get(next)?.push(top.node);
    else {
      predecessors.set(next, [top.node]);
      path.push({ node: next, waiting: [...successors(next)] });
    }
  }
  const rank = new Map(order.reverse().map((node, index) => [node, index]));
  const dominator = new Map([[root, root]]);
  const common = (first: Node, second: Node): Node => {
    let [a, b] = [first, second];
    while (a !== b) {
      if ((rank.get(a) ?? 0) > (rank.get(b) ?? 0)) a = dominator.get(a) ?? root;
      else b = dominator.get(b) ?? root;
    }
    return a;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of order.slice(1)) {
      // Latest first, so that many routes to one step walk the chain once.
      const known = (predecessors.get(node) ?? [])
        .filter((other) => dominator.has(other))
        .sort((a, b) => (rank.get(b) ?? 0) - (rank.get(a) ?? 0));
      const found = known.reduce(common);
      changed ||= dominator.get(node) !== found;
      dominator.set(node, found);
    }
  }
  return { order, rank, predecessors, dominator, common };
}
