import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fixesOf } from "../base/diagnostic.ts";
import { type Diagram, emptyDiagram } from "../diagram/model.ts";
import type { ConnectorFields, ShapeFields } from "../diagram/schema.ts";
import { DiagramStore, EditError } from "../diagram/store.ts";
import { anyEdit, applyEdit, type Edit } from "../diagram/testing/random-edits.ts";
import { linksOf, readStore, storeOf } from "../diagram/testing/stores.ts";
import { resolveConflict } from "../edit/resolve.ts";
import { writeDiagram } from "../format/write.ts";
import { conflictsIn } from "./conflicts.ts";
import { mergeDiagrams } from "./merge.ts";

/** Through text, as the driver's result is. */
function merged(base: Diagram, ours: Diagram, theirs: Diagram) {
  return readStore(writeDiagram(mergeDiagrams(base, ours, theirs)));
}

function choose(store: DiagramStore, title: string) {
  const settled = new DiagramStore(store);
  const fix = conflictsIn(store)
    .flatMap(fixesOf)
    .find((found) => found.title === title);
  if (fix?.action !== "resolve") throw new Error(`No conflict offers "${title}".`);
  settled.transact(() => resolveConflict(settled, fix));
  return settled;
}

const messages = (store: Diagram) => conflictsIn(store).map(({ message }) => message);
const one = (...versions: ShapeFields[]) => {
  const [base, ours, theirs] = versions.map((a) => storeOf({ a }));
  return merged(base as Diagram, ours as Diagram, theirs as Diagram);
};
const code = (...versions: string[]) => one(...versions.map((text) => ({ code: text })));
const flow = (links: (string | ConnectorFields)[], steps = "abc") =>
  storeOf({ w: { kind: "workflow" }, ...Object.fromEntries([...steps].map((id) => [id, { in: "w" }])) }, links);

describe("edits that do not clash", () => {
  test("fields, parts of fields and neighbouring lines merge", () => {
    const store = one(
      { label: "A", at: [0, 0, 80, 40], retry: { attempts: 2 }, code: "1\n2\n3\n4\n" },
      { label: "B", at: [8, 8, 80, 40], retry: { attempts: 3 }, code: "one\n2\n3\n4\n5\n" },
      { label: "A", at: [0, 0, 96, 48], retry: { attempts: 2, delayMs: 5 }, fill: "red", code: "1\ntwo\n3\n4\n" },
    );
    expect(store.shape("a")).toEqual({
      id: "a",
      kind: "code",
      label: "B",
      at: [8, 8, 96, 48],
      fill: "red",
      retry: { attempts: 3, delayMs: 5 },
      code: "one\ntwo\n3\n4\n5\n",
    });
  });

  test("packages, comments and unknown fields merge", () => {
    const [base, ours, theirs] = [
      "shapes:\n  a: { x: 1 }\n",
      "dependencies: { ms: ^2 }\nshapes:\n  # ours\n  a: { x: 2 }\n",
      "dependencies: { zod: ^4 }\nshapes:\n  # theirs\n  a: { x: 1, y: [3] }\n",
    ].map((text) => readStore(`shapewright: 1\n${text}`)) as [DiagramStore, DiagramStore, DiagramStore];
    expect(writeDiagram(merged(base, ours, theirs))).toBe(
      "shapewright: 1\ndependencies:\n  ms: ^2\n  zod: ^4\nshapes:\n  # ours\n  # theirs\n  a:\n    x: 2\n    y: [3]\nconnectors:\n",
    );
  });

  test("long code with many equal lines merges", () => {
    const base = Array.from({ length: 2500 }, (_, n) => `function f${n}() {\n  return ${n};\n}\n\n`).join("");
    const ours = (text: string) => text.replace("return 1;", "return -1;").replace("return 2400;", "a();\n  b();");
    const theirs = (text: string) => text.replace("  return 9;\n", "").replace("return 2499;", "c();");
    expect(code(base, ours(base), theirs(base)).shape("a").code).toBe(ours(theirs(base)));
  });

  test("lists without an order take what each side added and removed", () => {
    expect(one({ tools: ["a", "b"] }, { tools: ["b", "c"] }, { tools: ["a", "b", "d"] }).shape("a").tools).toEqual([
      "b",
      "c",
      "d",
    ]);
  });

  test("a container that both sides grew holds both", () => {
    const sized = (width: number, height: number): ShapeFields => ({ kind: "group", at: [0, 0, width, height] });
    expect(one(sized(100, 100), sized(300, 100), sized(200, 200)).shape("a")).toEqual({ id: "a", ...sized(300, 200) });
  });

  test("a connector is rerouted by one side and labelled by the other, and one that both drew comes once", () => {
    const store = merged(flow(["a>b"]), flow(["a>c", "c>b"]), flow([{ from: "a", to: "b", label: "go" }, "c>b"]));
    expect([...store.connectors.values()]).toEqual([
      { id: "a->c", from: "a", to: "c", label: "go" },
      { id: "c->b", from: "c", to: "b" },
    ]);
  });

  test("a deletion wins over a move", () => {
    const placed = (x: number) => storeOf({ a: { at: [x, 0, 80, 40] } });
    expect(merged(placed(0), placed(8), emptyDiagram()).shapes.size).toBe(0);
  });
});

describe("conflicts", () => {
  test("a field keeps both values, and either can be chosen", () => {
    const store = one({ label: "A", fill: "red" }, { label: "B", fill: "red" }, { label: "C" });
    expect(messages(store)).toEqual(['The sides of a merge disagree on "label" of "B": ours has "B", theirs has "C".']);
    expect(choose(store, "Keep ours").shape("a")).toEqual({ id: "a", kind: "code", label: "B" });
    expect(choose(store, "Take theirs").shape("a")).toEqual({ id: "a", kind: "code", label: "C" });
  });

  test("lines go between markers, even lines that look like markers", () => {
    const store = code("a\nb\nc\n", "a\n=======\nc\n", "a\ntheirs\nc\nd\n");
    expect(conflictsIn(store)).toMatchObject([{ code: "merge-conflict", severity: "error", shape: "a", line: 2 }]);
    expect(["Keep ours", "Take theirs", "Keep both"].map((title) => choose(store, title).shape("a").code)).toEqual([
      "a\n=======\nc\nd\n",
      "a\ntheirs\nc\nd\n",
      "a\n=======\ntheirs\nc\nd\n",
    ]);
  });

  test("an edited shape outlives its deletion, with its container", () => {
    const inGroup = (label: string) => storeOf({ g: { kind: "group" }, a: { in: "g", label } });
    const store = merged(inGroup("A"), emptyDiagram(), inGroup("B"));
    expect(store.shape("a")).toMatchObject({ label: "B", in: "g", conflicts: [{ deletedBy: "ours" }] });
    expect(store.shape("g").conflicts).toEqual([{ deletedBy: "ours" }]);
    expect(conflictsIn(choose(choose(store, "Keep it"), "Keep it"))).toEqual([]);
    expect([...choose(store, "Delete it").shapes.keys()]).toEqual(["g"]);
  });

  test("a new connector keeps the shape that the other side deleted", () => {
    const store = merged(flow([]), flow(["a>c"]), flow([], "ab"));
    expect([linksOf(store), messages(store)]).toEqual([
      ["a>c"],
      [expect.stringContaining('kept "c": theirs deleted it')],
    ]);
    expect(linksOf(choose(store, "Delete it"))).toEqual([]);
  });

  test("two steps put into one link do not silently run in parallel", () => {
    const store = merged(flow(["a>b"], "ab"), flow(["a>x", "x>b"], "abx"), flow(["a>y", "y>b"], "aby"));
    expect(messages(store)).toEqual([expect.stringContaining('ours has "x", theirs has "y"')]);
    expect(linksOf(choose(store, "Take theirs"))).toEqual(["a>y", "x>b", "y>b"]);
  });

  test("containers that each side put into the other stay a tree", () => {
    const groups = (a?: string, b?: string) => storeOf({ a: { kind: "group", in: a }, b: { kind: "group", in: b } });
    const store = merged(groups(), groups("b"), groups(undefined, "a"));
    expect(messages(store)).toEqual([expect.stringContaining('"in" of "b": ours has nothing, theirs has "a"')]);
    expect(() => choose(store, "Take theirs")).toThrow("A container cannot go inside itself.");
    expect(conflictsIn(choose(store, "Keep ours"))).toEqual([]);
  });

  test("a container stays one when the other side fills it, and nesting stays within the limit", () => {
    const filled = merged(
      storeOf({ g: { kind: "group" } }),
      storeOf({ g: { kind: "note" } }),
      storeOf({ g: { kind: "group" }, a: { in: "g" } }),
    );
    expect(filled.shape("g")).toMatchObject({
      kind: "group",
      conflicts: [{ field: "kind", side: "ours", value: "note" }],
    });

    const chain = (name: string, length: number, top?: string): Record<string, ShapeFields> =>
      Object.fromEntries(
        Array.from({ length }, (_, n) => [`${name}${n}`, { kind: "group", in: n ? `${name}${n - 1}` : top }]),
      );
    const deep = merged(
      storeOf(chain("a", 1)),
      storeOf({ ...chain("o", 40), ...chain("a", 1, "o39") }),
      storeOf(chain("a", 40)),
    );
    expect([deep.shapes.size, messages(deep).length]).toEqual([80, 1]);
  });

  test("a file with conflicts, as version 1 stores them, can still be settled", () => {
    const store = readStore(`shapewright: 1
dependencies: { ms: ^2 }
conflicts: [{ field: dependencies, side: theirs, value: { ms: ^3 } }]
shapes:
  a: { timeoutMs: 5, conflicts: [{ field: timeoutMs, side: theirs, value: soon }] }
  b:
    conflicts: [{ deletedBy: ours }]
    code: |
      <<<<<<< ours (merge conflict)
      1
      =======
      2
      >>>>>>> theirs (merge conflict)
`);
    expect(conflictsIn(store)).toHaveLength(4);
    const next = choose(store, "Take theirs");
    expect(next.settings).toEqual({ dependencies: { ms: "^3" } });
    expect(() => choose(next, "Take theirs")).toThrow('The field "timeoutMs" cannot be "soon".');
  });
});

test("whatever two people do, the laws of merging hold, and the result reads and can be settled", () => {
  const edited = (diagram: Diagram, edits: readonly Edit[]) => {
    const store = new DiagramStore(diagram);
    for (const edit of edits) unlessRefused(() => store.transact(() => applyEdit(store, edit)));
    return readStore(writeDiagram(store));
  };
  const unlessRefused = (action: () => unknown) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
    }
  };
  // New shapes get random ids.
  let state = 1;
  const random = vi.spyOn(Math, "random").mockImplementation(() => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
  onTestFinished(() => random.mockRestore());
  const start = storeOf(
    {
      w: { kind: "workflow" },
      g: { kind: "group" },
      h: { kind: "group" },
      a: { in: "w", code: "a\nb\nc\n" },
      b: { in: "w" },
      c: { in: "w" },
    },
    ["a>b", "b>c"],
  );
  const edits = fc.array(anyEdit, { maxLength: 14, size: "max" });
  let conflicts = 0;
  fc.assert(
    fc.property(edits, edits, edits, (first, left, right) => {
      const base = edited(start, first);
      const [ours, theirs] = [edited(base, left), edited(base, right)];
      const text = writeDiagram(ours);
      expect(writeDiagram(mergeDiagrams(base, ours, base))).toBe(text);
      expect(writeDiagram(mergeDiagrams(base, base, ours))).toBe(text);
      expect(writeDiagram(mergeDiagrams(base, ours, ours))).toBe(text);
      expect(writeDiagram(mergeDiagrams(emptyDiagram(), ours, ours))).toBe(text);

      const result = merged(base, ours, theirs);
      for (const side of [ours, theirs])
        for (const id of side.shapes.keys()) expect(base.shapes.has(id) || result.shapes.has(id)).toBe(true);
      for (const fix of conflictsIn(result).flatMap(fixesOf)) {
        conflicts++;
        const store = new DiagramStore(result);
        if (fix.action === "resolve") unlessRefused(() => store.transact(() => resolveConflict(store, fix)));
        readStore(writeDiagram(store));
      }
    }),
    { seed: 8, numRuns: 200 },
  );
  expect(conflicts).toBeGreaterThan(100);
});
