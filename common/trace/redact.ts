// Takes values out of recorded runs.

import { keysOf, type PacketChanges } from "./packet-changes.ts";
import type { ModelPart, Span, TracedRun, TracedStep } from "./records.ts";
import { type Fields, isFields, isList, isSameSnapshot, type Snapshot, tagOf } from "./snapshot.ts";
import type { Thrown } from "./thrown.ts";

export const REDACTED = "[redacted]";
/** A shorter value would match ordinary text. */
const SHORTEST_SECRET = 4;
/** So many of a run's hidden values are looked for within text. The others are known only where they stand alone. */
const MOST_SOUGHT = 256;

interface Filter {
  /** `path` leads to the value, if it is a part of a packet. */
  value(snapshot: Snapshot, path?: readonly string[]): Snapshot;
  text(text: string): string;
}

function mapFields<From, To>(
  fields: Readonly<Record<string, From>>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, map(value, key)]));
}

/** A copy of a run, in which all that the program supplied has passed through `filter`. */
function filterRun(run: TracedRun, filter: Filter): TracedRun {
  const optional = (snapshot?: Snapshot): Snapshot | undefined =>
    snapshot === undefined ? undefined : filter.value(snapshot);
  const thrownOf = (thrown: Thrown): Thrown => {
    if ("value" in thrown) return { value: filter.value(thrown.value) };
    const fields = thrown.fields && mapFields(thrown.fields, (value, key) => filter.value(value, [key]));
    return { ...thrown, message: filter.text(thrown.message), fields };
  };
  const spanOf = ({ input, output, error, thrown }: Span): Pick<Span, "input" | "output" | "error" | "thrown"> => ({
    input: filter.value(input),
    output: optional(output),
    error: optional(error),
    thrown: thrown && thrownOf(thrown),
  });
  const changesOf = ({ set, append, unset }: PacketChanges): PacketChanges => ({
    set: set && mapFields(set, (value, path) => filter.value(value, keysOf(path))),
    append: append && mapFields(append, (items, path) => items.map((item) => filter.value(item, keysOf(path)))),
    unset,
  });
  const partOf = (part: ModelPart): ModelPart => {
    if (part.kind === "tool") return { ...part, input: filter.value(part.input), output: optional(part.output) };
    return part.kind === "repair"
      ? { ...part, problem: filter.text(part.problem) }
      : { ...part, text: filter.text(part.text) };
  };
  const stepOf = (step: TracedStep): TracedStep => ({
    ...step,
    ...spanOf(step),
    value: optional(step.value),
    failures: step.failures.map((failure) => filter.value(failure)),
    changes: step.changes && changesOf(step.changes),
    // A prompt holds the packet's values as running text, where a short one could not be told apart.
    model: step.model && { ...step.model, asked: undefined, parts: step.model.parts.map(partOf) },
  });
  return { ...run, ...spanOf(run), steps: run.steps.map(stepOf) };
}

/** A run's times, routes and counts alone. */
export function withoutValues(run: TracedRun): TracedRun {
  const omitted = { $type: "omitted", text: "too large to keep" };
  return filterRun(run, { value: () => omitted, text: (text) => text.slice(0, 200) });
}

/** Copies a snapshot. `hides` is asked about each part, with the keys that lead to it. */
function rewrite(
  snapshot: Snapshot,
  path: readonly string[],
  hides: (part: Snapshot, path: readonly string[]) => boolean,
  text: (text: string) => string,
): Snapshot {
  if (hides(snapshot, path)) return REDACTED;
  if (typeof snapshot === "string") return text(snapshot);
  if (isList(snapshot)) return snapshot.map((item) => rewrite(item, path, hides, text));
  if (!isFields(snapshot)) return snapshot;
  const fieldsOf = (fields: Fields): Fields =>
    Object.fromEntries(
      Object.entries(fields).map(([key, part]) => [text(key), rewrite(part, [...path, key], hides, text)]),
    );
  const tag = tagOf(snapshot);
  if (!tag) return fieldsOf(snapshot);
  const entryOf = (entry: Snapshot): Snapshot =>
    isList(entry) && typeof entry[0] === "string"
      ? [text(entry[0]), rewrite(entry[1] ?? null, [...path, entry[0]], hides, text)]
      : rewrite(entry, path, hides, text);
  const { value } = tag;
  return {
    ...tag,
    ...(tag.text !== undefined && { text: text(tag.text) }),
    ...(isFields(value) && { value: fieldsOf(value) }),
    ...(isList(value) && { value: tag.$type === "Map" ? value.map(entryOf) : rewrite(value, path, hides, text) }),
  };
}

/** The text and the numbers within a value. */
function leavesOf(snapshot: Snapshot | undefined): string[] {
  if (typeof snapshot === "string" || typeof snapshot === "number") return [String(snapshot)];
  const tag = tagOf(snapshot);
  if (tag) return [...leavesOf(tag.text), ...leavesOf(tag.value)];
  return typeof snapshot === "object" && snapshot !== null ? Object.values(snapshot).flatMap(leavesOf) : [];
}

/** Hides the fields of some names, such as `password` or `card.number`, at any depth and in any case of letters. */
export class Redactor {
  private readonly names: readonly (readonly string[])[];

  constructor(names: readonly string[]) {
    this.names = names.map((name) =>
      keysOf(name.toLowerCase().replace(/^(packet|\*\*)\./, "")).filter((key) => key !== "*"),
    );
  }

  /** What such a field held is also hidden wherever else these runs show it, as in an error's message. */
  redact(runs: readonly TracedRun[]): TracedRun[] {
    const secrets = new Set<string>();
    const note = (part: Snapshot): void => {
      for (const leaf of leavesOf(part)) if (leaf.length >= SHORTEST_SECRET) secrets.add(leaf);
    };
    const named = runs.map((run) => {
      const hidden = filterRun(run, { value: (value, path) => this.hide(value, note, path), text: String });
      for (const [index, step] of hidden.steps.entries())
        if (this.returnsSecret(run.steps[index])) step.value = REDACTED;
      return hidden;
    });
    if (secrets.size === 0) return named;
    const longestFirst = [...secrets].slice(0, MOST_SOUGHT).sort((a, b) => b.length - a.length);
    const text = (whole: string): string =>
      secrets.has(whole) ? REDACTED : longestFirst.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), whole);
    const isSecret = (part: Snapshot): boolean => typeof part === "number" && secrets.has(String(part));
    return named.map((run) => filterRun(run, { value: (value) => rewrite(value, [], isSecret, text), text }));
  }

  private hide(snapshot: Snapshot, found: (part: Snapshot) => void, start: readonly string[] = []): Snapshot {
    const hides = (part: Snapshot, path: readonly string[]): boolean => {
      const isHidden = this.isNamed(path) && tagOf(part)?.$type !== "undefined";
      if (isHidden) found(part);
      return isHidden;
    };
    // A change is recorded by its whole path, which may pass through a named field, and has the positions in lists.
    const keys = start.filter((key) => !/^\d+$/.test(key));
    if (keys.some((_, index) => hides(snapshot, keys.slice(0, index + 1)))) return REDACTED;
    return rewrite(snapshot, keys, hides, String);
  }

  private isNamed(path: readonly string[]): boolean {
    return this.names.some((keys) =>
      keys.every((key, index) => path[path.length - keys.length + index]?.toLowerCase() === key),
    );
  }

  /** Whether a step returned what a named field holds, which may be too short to be known by its text. */
  private returnsSecret(step: TracedStep | undefined): boolean {
    let isSecret = false;
    if (step?.value !== undefined && typeof step.value !== "boolean")
      this.hide(step.output ?? null, (part) => {
        isSecret ||= isSameSnapshot(part, step.value);
      });
    return isSecret;
  }
}
