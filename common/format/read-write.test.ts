import { readFileSync } from "node:fs";
import fc from "fast-check";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import type { Connector, Diagram, Shape } from "../diagram/model.ts";
import { readDiagram } from "./read.ts";
import { writeDiagram } from "./write.ts";

const SEEDED = { seed: 1, numRuns: 1000 };
const HEAD = "shapewright: 1\n";
const FROZEN = readFileSync(new URL("../diagram/testing/version-1.shapes", import.meta.url), "utf8");

function read(text: string): Diagram {
  const { diagram, diagnostics } = readDiagram(text);
  if (!diagram) throw new Error(`${JSON.stringify(diagnostics)}\n${text}`);
  return diagram;
}

const pieces = [
  ..." \t\n\n\r#:-|>'\"\\{}[],&*!%@`~?a1é😀\0\x1b\x7f\x85\xa0\u2028\ufeff",
  "\ud800",
  "---",
  "...",
  ": ",
  " #",
];
const words = ["null", "true", "no", "007", "1e3", ".inf", "0x1f", "__proto__", "<<", "<<<<<<< ", "k".repeat(1100)];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...pieces, ...words), maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(..." \t\n\na#"), maxLength: 8 }),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0);
const value = fc.oneof(text, number, fc.boolean(), fc.constant(null));
const optional = { requiredKeys: [], noNullPrototype: true };
const comments = fc.constant(["# kept"]);
const diagrams = fc.uniqueArray(text, { minLength: 1, maxLength: 3 }).chain((ids) => {
  const end = fc.oneof(fc.constantFrom(...ids), fc.tuple(number, number));
  const shape = fc.record({ label: text, z: number, src: text, code: text, comments }, optional);
  const extras = fc.record(
    {
      label: text,
      when: fc.oneof(value, fc.array(value, { minLength: 1, maxLength: 2 })),
      onError: fc.oneof(text, fc.boolean()),
    },
    optional,
  );
  return fc.tuple(fc.tuple(...ids.map(() => shape)), end, end, extras).map(([fields, from, to, rest]): Diagram => {
    const connector: Connector = { ...rest, from, to, id: `${from}->${to}` };
    const shapes = ids.map((id, n): [string, Shape] => [id, { ...fields[n], id, kind: "code" }]);
    return { settings: {}, shapes: new Map(shapes), connectors: new Map([[connector.id, connector]]) };
  });
});

describe("saving", () => {
  test("any diagram reads back exactly, and its bytes do not depend on order", () => {
    const property = fc.property(diagrams, (diagram) => {
      const saved = writeDiagram(diagram);
      expect(read(Buffer.from(saved).toString())).toEqual(diagram);
      expect(writeDiagram({ ...diagram, shapes: new Map([...diagram.shapes].reverse()) })).toBe(saved);
    });
    fc.assert(property, SEEDED);
  });

  test("each line of code is one line of YAML that a plain reader understands", () => {
    const property = fc.property(text, (code) => {
      const shapes = new Map([["a", { id: "a", kind: "code", code }]]);
      const saved = writeDiagram({ settings: {}, shapes, connectors: new Map() });
      expect(load(saved)).toMatchObject({ shapes: { a: { code } } });
      const lines = saved.split("\n").length - (saved.includes("code: |") ? 6 : 5);
      expect(lines).toBe(code.replace(/\n$/, "").split("\n").length);
    });
    fc.assert(property, SEEDED);
  });

  test("unknown fields and kinds are kept, with a suggestion", () => {
    const source = `${HEAD}extra: { a: [1.10] }\nshapes:\n  a:\n    kind: asembly\n    lable: A\nconnectors:\n`;
    expect(writeDiagram(read(source))).toBe(source);
    expect(
      readDiagram(source)
        .diagnostics.map(({ help }) => help)
        .slice(1),
    ).toEqual(['Did you mean "assembly"?', 'Did you mean "label"?']);
  });

  test("the file's order of conditions is written down before sorting loses it", () => {
    const source = `${HEAD}shapes: { a, b, c }\nconnectors: [{ from: a, to: c, if: x }, { from: a, to: b, if: y }]`;
    expect(writeDiagram(read(source))).toContain("to: b, if: y, order: 2 }\n  - { from: a, to: c, if: x, order: 1 }");
  });
});

describe("reading", () => {
  test("format version 1 is understood in full and saved unchanged", () => {
    expect(readDiagram(FROZEN).diagnostics).toEqual([]);
    const diagram = read(FROZEN);
    const plain = load(FROZEN) as { shapes: object; connectors: object[] };
    expect(Object.fromEntries(diagram.shapes)).toMatchObject(plain.shapes);
    expect([...diagram.connectors.values()]).toMatchObject(plain.connectors);
    expect(writeDiagram(diagram)).toBe(FROZEN);
    expect(read(`\ufeff${FROZEN.replaceAll("\n", "\r\n")}`)).toEqual(diagram);
  });

  test("a damaged file gives a diagram that saves stably, or an error, and never throws", () => {
    const property = fc.property(fc.nat(FROZEN.length), fc.nat(20), text, (at, cut, inserted) => {
      const { diagram, diagnostics } = readDiagram(FROZEN.slice(0, at) + inserted + FROZEN.slice(at + cut));
      if (diagram) expect(writeDiagram(read(writeDiagram(diagram)))).toBe(writeDiagram(diagram));
      else expect(diagnostics.some(({ severity, line }) => severity === "error" && line)).toBe(true);
    });
    fc.assert(property, SEEDED);
  });

  const many = (count: number, line: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => line(n)).join("\n");
  test.each<[string, number | undefined, string]>([
    ["empty", 1, ""],
    ["not a Shapewright diagram", 1, "name: x"],
    ["newer", 2, "# a\nshapewright: 2"],
    ["tab", 3, `${HEAD}shapes:\n\ta: {}`],
    ["Duplicate", 4, `${HEAD}shapes:\n  a: {}\n  a: {}`],
    ["conflict", 2, `${HEAD}<<<<<<< ours`],
    ["Markdown code fence", 1, `\`\`\`yaml\n${HEAD}\`\`\``],
    ["no-break space follows", 4, `${HEAD}shapes:\n  a: {}\n  b:\u00a0{}\n`],
    ["no-break space follows", 1, "shapewright:\u00a01\n# a\nshapes:\n"],
    ["cut short", 2, `${HEAD}shapes: { a: {`],
    ["second YAML document", 2, `${HEAD}---\na: 1`],
    ["[x, y, width, height]", 4, `${HEAD}shapes:\n  a:\n    at: [1, 2]`],
    ["no shape has that id", 3, `${HEAD}shapes:\n  a: { in: b }`],
    ["no shape has that id", 3, `${HEAD}connectors:\n  - { from: a, to: [0, 0] }`],
    ["cannot hold", 3, `${HEAD}shapes:\n  a: { in: b }\n  b: {}`],
    ["inside itself", 3, `${HEAD}shapes:\n  a: { kind: group, in: a }`],
    [
      "64 containers deep",
      68,
      `${HEAD}shapes:\n  g0: { kind: group }\n${many(65, (n) => `  g${n + 1}: { kind: group, in: g${n} }`)}`,
    ],
    ["100,000", 100_003, `${HEAD}shapes:\n${many(100_001, (n) => `  s${n}:`)}`],
    ["aliases expand", 22, `${HEAD}a0: &a0 [x]\n${many(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}`],
    ["64 MiB", undefined, " ".repeat(2 ** 26 + 1)],
  ])("a bad file is refused with %j at line %s", (cause, line, source) => {
    const { diagram, diagnostics } = readDiagram(source);
    expect(diagram).toBeUndefined();
    expect(diagnostics.map((found) => [found.message, found.line])).toEqual([[expect.stringContaining(cause), line]]);
  });
});
