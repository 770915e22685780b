import { expect, test } from "vitest";
import { DiagramStore } from "../diagram/store.ts";
import { readDiagram } from "../format/read.ts";
import { writeDiagram } from "../format/write.ts";
import { conflictsIn } from "../merge/conflicts.ts";
import { mergeDiagrams } from "../merge/merge.ts";
import { applyOperations, parseOperation } from "./operations.ts";

function chain() {
  const store = new DiagramStore();
  edit(
    store,
    { op: "add", id: "flow", kind: "workflow" },
    ...["a", "b", "c"].map((id) => ({ op: "add", id, in: "flow", code: "x $& x y" })),
    { op: "connect", from: "a", to: "b" },
  );
  return store;
}

function edit(store, ...operations) {
  applyOperations(store, operations.map(parseOperation));
  return readDiagram(writeDiagram(store)).diagram;
}

const links = ({ connectors }) =>
  [...connectors.values()].map(({ from, to, when }) => `${from}>${to}${when === undefined ? "" : `:${when}`}`);

test("fields are set and unset, and code is replaced as plain text", () => {
  const { shapes, settings } = edit(
    chain(),
    { op: "set", id: "a", label: "A", start: true },
    { op: "set", id: "b", start: true, unset: ["code"] },
    { op: "set", id: "c", unset: ["in"] },
    { op: "replace", id: "a", old: "y", new: "$&$1" },
    { op: "settings", dependencies: { ms: "^2" } },
  );
  expect(["a", "b", "c"].map((id) => shapes.get(id))).toEqual([
    { id: "a", kind: "code", label: "A", in: "flow", code: "x $& x $&$1" },
    { id: "b", kind: "code", in: "flow", start: true },
    { id: "c", kind: "code", code: "x $& x y" },
  ]);
  expect(settings).toEqual({ dependencies: { ms: "^2" } });
});

test("a step goes into a chain and out of it, and one of two connectors is chosen by nth", () => {
  const store = chain();
  expect(() => edit(store, { op: "insert", id: "a", from: "a", to: "b" })).toThrow("is an end of that connector");
  expect(links(edit(store, { op: "insert", id: "c", from: "a", to: "b" }))).toEqual(["a>c", "c>b"]);
  expect(links(edit(store, { op: "remove", id: "c" }, { op: "connect", from: "a", to: "b", when: 1 }))).toEqual([
    "a>b",
    "a>b:1",
  ]);
  expect(() => edit(store, { op: "disconnect", from: "a", to: "b" })).toThrow('Choose one with "nth"');
  expect(
    links(
      edit(
        store,
        { op: "disconnect", from: "a", to: "b", nth: 2 },
        { op: "set-connector", from: "a", to: "b", when: null },
      ),
    ),
  ).toEqual(["a>b:null"]);
});

test.each([
  [{ op: "ad", id: "x" }, 'Did you mean "add"?'],
  ["add", 'with "op"'],
  [{ op: "add", id: "x", lable: "X" }, 'Did you mean "label"?'],
  [{ op: "add", id: "x", kind: "module" }, '"kind" must be one of'],
  [{ op: "add", id: "a" }, 'Operation 2: A shape has the id "a" already.'],
  [{ op: "add", id: "x", in: "a" }, "can hold shapes"],
  [{ op: "set", id: "flow", in: "flow" }, "inside itself"],
  [{ op: "connect", from: "a", to: "z" }, 'No shape has the id "z"'],
  [{ op: "replace", id: "a", old: "x", new: "" }, "2 times"],
  [{ op: "disconnect", from: "b", to: "a" }, "No connector"],
])("%j is refused, and undoes what came before it", (operation, message) => {
  const store = chain();
  const before = writeDiagram(store);
  expect(() => edit(store, { op: "remove", id: "c" }, operation)).toThrow(message);
  expect(writeDiagram(store)).toBe(before);
});

function used() {
  const store = new DiagramStore();
  edit(
    store,
    { op: "add", id: "flow", kind: "workflow", label: "JobWorkflow" },
    { op: "add", id: "a", in: "flow", code: "export const a = (job: Job) => job.n;" },
    { op: "add", id: "app", code: "JobWorkflow.Execute({ n: 1 });" },
  );
  return store;
}

test("a new label leaves a workflow the name and the packet that code still uses", () => {
  const relabel = { op: "set", id: "flow", label: "TaskWorkflow" };
  const namesAfter = (...operations) => {
    const { name, packet } = edit(used(), ...operations).shapes.get("flow");
    return [name, packet];
  };
  expect(namesAfter(relabel)).toEqual(["JobWorkflow", "Job"]);
  expect(namesAfter(relabel, { op: "replace", id: "app", old: "Job", new: "Task" })).toEqual([undefined, "Job"]);
  expect(namesAfter({ ...relabel, name: "Mine", unset: ["packet"] })).toEqual(["Mine", undefined]);
});

function merged() {
  const version = (word: string, shapes: object) =>
    readDiagram(
      JSON.stringify({
        shapewright: 1,
        shapes: { a: { label: word, code: `${word}\n1\n2\n3\n${word}\n` }, b: {}, ...shapes },
        connectors: [{ from: "a", to: "b", label: word }],
      }),
    ).diagram;
  return new DiagramStore(
    mergeDiagrams(version("base", { c: { code: "1" } }), version("ours", { c: { code: "2" } }), version("theirs", {})),
  );
}

test("merge conflicts are settled all at once, or by their place", () => {
  const all = edit(merged(), { op: "resolve", keep: "theirs" });
  expect(conflictsIn(all)).toEqual([]);
  expect([...all.shapes.values()]).toMatchObject([{ label: "theirs", code: "theirs\n1\n2\n3\ntheirs\n" }, { id: "b" }]);

  const each = edit(
    merged(),
    { op: "resolve", id: "a", line: 1, keep: "both" },
    { op: "resolve", id: "a", field: "label", keep: "theirs" },
    { op: "resolve", from: "a", to: "b", keep: "theirs" },
    { op: "resolve", keep: "ours" },
  );
  expect(each.shapes.get("a")).toMatchObject({ label: "theirs", code: "ours\ntheirs\n1\n2\n3\nours\n" });
  expect([each.shapes.has("c"), ...each.connectors.values()]).toMatchObject([true, { label: "theirs" }]);
  expect(() => edit(merged(), { op: "resolve", id: "b", keep: "ours" })).toThrow("no merge conflict");
  expect(() => edit(merged(), { op: "resolve", keep: "both" })).toThrow("Only lines of code");
});
