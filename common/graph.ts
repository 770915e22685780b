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
