import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Diagram } from "../../common/diagram/model.ts";
import { DiagramStore, EditError } from "../../common/diagram/store.ts";
import { readStore } from "../../common/diagram/testing/stores.ts";
import { fragmentOf, pasteFragment } from "../../common/edit/clipboard.ts";
import { readDiagram } from "../../common/format/read.ts";
import { decodeText } from "../../common/format/read-bytes.ts";
import { readClipboard } from "../../common/format/read-clipboard.ts";
import { writeDiagram } from "../../common/format/write.ts";
import { Scene } from "../../common/geometry/scene.ts";
import { planDiagram } from "../compiler/core/plan/plan.ts";
import { describeDiagram } from "../convert/describe/describe.ts";
import { importFlowSharp } from "../convert/flowsharp/import.ts";
import { FileError } from "../platform/file-error.ts";
import { installRoot } from "../platform/install-paths.ts";

const textOf = (path: string) => readFileSync(join(installRoot, path), "utf8");
const FROZEN = textOf("common/diagram/testing/version-1.shapes");
const ORDER = textOf("main/convert/flowsharp/testing/order.fsd");
const DIAGRAMS = [
  FROZEN,
  ...["order-pipeline", "review-loop", "agent"].map((name) => textOf(`samples/${name}.shapes`)),
];
const SEEDED = { seed: 10, numRuns: 400 };

const SCRAPS = [
  ..."\t\n#:-|'\"\\{}[]<&*!\0é",
  "",
  "&a ",
  "*a",
  "__proto__",
  "constructor",
  "null",
  "workflow",
  "assembly",
];
const NUMBERS = ["0", "-1", "0.5", "4e9", "1e21", "1e308", "-1e308", "1e-320", ".inf", ".nan"];

/** Most damage to bytes only breaks the syntax, so words, numbers and whole lines are exchanged too. */
function damaged(text: string): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat(1e6));
  const replacing = (pattern: RegExp, at: number, fresh: (all: string[]) => string) => (old: string) => {
    const all = old.match(pattern) ?? [];
    let index = 0;
    return old.replace(pattern, (found) => (index++ === at % all.length ? fresh([...all]) : found));
  };
  const exchange = fc.constantFrom(/(?<=(?:in|from|to|kind): |Id>|Lib\.)[\w-]+/g, /.*\n/g, /[\w-]+/g);
  const change = fc.oneof(
    fc.tuple(place, fc.constantFrom(...SCRAPS)).map(([at, scrap]) => replacing(/[\s\S]{1,3}/g, at, () => scrap)),
    fc.tuple(place, fc.constantFrom(...SCRAPS)).map(([at, scrap]) => replacing(/(?<=: |>).+/g, at, () => scrap)),
    fc.tuple(place, fc.constantFrom(...NUMBERS)).map(([at, number]) => replacing(/\b\d+\b/g, at, () => number)),
    fc
      .tuple(exchange, place, place)
      .map(([pattern, at, other]) => replacing(pattern, at, (all) => all[other % all.length] ?? "")),
  );
  return fc
    .array(change, { minLength: 1, maxLength: 3 })
    .map((changes) => changes.reduce((old, make) => make(old), text));
}

/** What opening a diagram goes on to do. */
function use(diagram: Diagram): void {
  const saved = writeDiagram(diagram);
  expect(writeDiagram(readStore(saved))).toBe(saved);
  planDiagram(diagram);
  new Scene(new DiagramStore(diagram));
  for (const format of ["text", "json", "mermaid"] as const) describeDiagram(diagram, format);
}

function readOrTold(text: string): Diagram | undefined {
  const { diagram, diagnostics } = readDiagram(text);
  const lines = text.split(/\r\n?|\n/).length;
  if (!diagram)
    expect(diagnostics.some(({ severity, line = Infinity }) => severity === "error" && line <= lines)).toBe(true);
  return diagram;
}

function importOrTold(text: string): Diagram | undefined {
  try {
    return importFlowSharp(text, "a.fsd").diagram;
  } catch (error) {
    if (!(error instanceof FileError && error.line)) throw error;
    return undefined;
  }
}

/** Says what share of the texts could be read, which must be neither none nor all. */
function shareRead(texts: fc.Arbitrary<string>, read: (text: string) => Diagram | undefined): number {
  let count = 0;
  const property = fc.property(texts, (text) => {
    const diagram = read(text);
    if (!diagram) return;
    count++;
    use(diagram);
  });
  fc.assert(property, SEEDED);
  return count / SEEDED.numRuns;
}

const isMixed = (share: number) => share > 0.1 && share < 0.9;

test.each(["utf8", "utf16le"] as const)(
  "a file in %s that is cut anywhere reads, or has a fault at a line",
  (encoding) => {
    const bytes = Buffer.from(`\ufeff# Café 😀\r\n${FROZEN}`, encoding);
    for (let length = 0; length <= bytes.length; length++) {
      const text = decodeText(bytes.subarray(0, length));
      if (typeof text === "string") readOrTold(text);
      else expect(text.line).toBeGreaterThan(0);
    }
  },
);

test("a FlowSharp file that is cut anywhere has a fault at a line", () => {
  const end = "</ArrayOfElementPropertyBag>";
  const whole = ORDER.slice(0, ORDER.indexOf("  <ElementPropertyBag", 200)) + end;
  for (let length = 0; length < whole.length; length++) expect(importOrTold(whole.slice(0, length))).toBeUndefined();
  expect(importOrTold(whole)?.connectors.size).toBe(1);
});

test("a damaged diagram is refused, or can be planned, drawn, described and saved", () => {
  expect(shareRead(fc.oneof(...DIAGRAMS.map(damaged)), readOrTold)).toSatisfy(isMixed);
});

test("so is a damaged FlowSharp file", () => {
  expect(shareRead(damaged(ORDER), importOrTold)).toSatisfy(isMixed);
});

test("a damaged copy is refused, or pastes into a diagram that can still be used", () => {
  const copies = DIAGRAMS.map(readStore).map((store) => {
    const shapes = store.membersOf(undefined).map(({ id }) => id);
    return damaged(writeDiagram(fragmentOf(store, { shapes, connectors: [] })).replaceAll("\n", "\r\n"));
  });
  const paste = (raw: string): Diagram | undefined => {
    const { text, isDiagram } = readClipboard(raw);
    const fragment = isDiagram ? readOrTold(text) : undefined;
    if (!fragment) return undefined;
    const store = readStore(FROZEN);
    const container = [undefined, "group", "flow"][raw.length % 3];
    try {
      store.transact(() => pasteFragment(store, new DiagramStore(fragment), { x: 8, y: 8 }, container));
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      expect(writeDiagram(store)).toBe(FROZEN);
    }
    return store;
  };
  expect(shareRead(fc.oneof(...copies), paste)).toSatisfy(isMixed);
});
