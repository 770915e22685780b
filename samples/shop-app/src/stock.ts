/** How many of each item are on the shelf. The app and the workflow see this one map. */
export const shelf = new Map([
  ["lamp", 2],
  ["sofa", 0],
]);

export class SoldOut extends Error {}

export function take(item: string): void {
  const left = shelf.get(item) ?? 0;
  if (left === 0) throw new SoldOut(`${item} is sold out`);
  shelf.set(item, left - 1);
}

export function putBack(item: string): void {
  shelf.set(item, (shelf.get(item) ?? 0) + 1);
}
