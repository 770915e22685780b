import { ancestorsOf, compareText, type Diagram, isContainer, type Shape } from "../diagram/model.ts";

/** Siblings from back to front: by `z`, then containers behind other shapes, then by id. */
export function byStacking(a: Shape, b: Shape): number {
  return (a.z ?? 0) - (b.z ?? 0) || Number(isContainer(b)) - Number(isContainer(a)) || compareText(a.id, b.id);
}

/** Any shapes from back to front, in time that depends on their number alone. */
export function backToFront<Item extends { readonly shape: Shape }>(diagram: Diagram, items: readonly Item[]): Item[] {
  const compare = (a: readonly Shape[], b: readonly Shape[]): number => {
    const fork = a.findIndex(({ id }, depth) => id !== b[depth]?.id);
    const [first, second] = [a[fork], b[fork]];
    return first && second ? byStacking(first, second) : a.length - b.length;
  };
  return items
    .map((item) => ({ item, path: [...ancestorsOf(diagram, item.shape).reverse(), item.shape] }))
    .sort((a, b) => compare(a.path, b.path))
    .map(({ item }) => item);
}
