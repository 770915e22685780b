import type { Diagram } from "../diagram/model.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const PREFIX = /^[a-z][a-z\d]{2}\d-/;

function pick(characters: string): string {
  return characters.charAt(Math.floor(Math.random() * characters.length));
}

function randomPrefix(): string {
  const any = `${LETTERS}0123456789`;
  return `${pick(LETTERS)}${pick(any)}${pick(any)}${pick("0123456789")}-`;
}

/**
 * Unused ids that recall the given names, and sort in the order given. The file is sorted by id, so the
 * random start of each keeps shapes that are added on two branches apart.
 */
export function newIds(diagram: Diagram, names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names
    .map(randomPrefix)
    .sort()
    .map((prefix, index) => {
      const words = names[index]
        ?.replace(PREFIX, "")
        .toLowerCase()
        .match(/[a-z]+/g) ?? ["shape"];
      let id = prefix + words.join("-").slice(0, 20);
      while (diagram.shapes.has(id) || taken.has(id)) id += pick(LETTERS);
      taken.add(id);
      return id;
    });
}

/** `Step 1`, `Step 2` and so on: the first that no shape has as its label. `pattern` holds `#` for the number. */
export function unusedLabel(diagram: Diagram, pattern: string): string {
  if (!pattern.includes("#")) return pattern;
  const labels = new Set([...diagram.shapes.values()].map(({ label }) => label));
  let number = 1;
  while (labels.has(pattern.replace("#", String(number)))) number++;
  return pattern.replace("#", String(number));
}
