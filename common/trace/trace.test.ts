import fc from "fast-check";
import { expect, test } from "vitest";
import { changedLines } from "./changes.ts";
import { TraceLog } from "./log.ts";
import { editInPlace, restore } from "./restore.ts";
import { SNAPSHOT_SIZE, takeSnapshot } from "./snapshot.ts";

const overTheWire = (value: unknown) => JSON.parse(JSON.stringify(takeSnapshot(value)));
const key = fc.constantFrom("a", "b", "$type", "value", "text", "__proto__");
const values = [fc.integer(), fc.string(), fc.constantFrom(null, undefined, Number.NaN, "Map")];
const data = fc.anything({ key, values, maxDepth: 4, withBigInt: true, withDate: true, withMap: true, withSet: true });

test("data comes back from its snapshot", () => {
  fc.assert(
    fc.property(data, (value) => void expect(restore(overTheWire(value))).toEqual(value)),
    { seed: 1 },
  );
});

test("an edit in place gives the edited packet", () => {
  const property = fc.property(data, data, (before, after) => {
    const packet = { field: restore(overTheWire(before)) };
    editInPlace(packet, overTheWire({ field: after }));
    expect(packet).toEqual({ field: after });
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test("what is not data is named, without being run, and is not restored", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const packet = {
    proxy,
    self: {},
    get costly() {
      throw new Error("called");
    },
  };
  packet.self = packet;
  const snapshot = { proxy: { $type: "unreadable" }, self: { $type: "circular" }, costly: { $type: "getter" } };
  expect(takeSnapshot(packet)).toEqual(snapshot);
  expect(() => restore(takeSnapshot({ list: [() => 1] }))).toThrow("packet.list[0] (function)");
});

test("a huge packet is cut short, and keeps the fields after its largest", () => {
  let shared = {};
  for (let level = 0; level < 200; level++) shared = { left: shared, right: shared };
  for (const huge of ["x".repeat(1e7), Array(1e8), shared]) {
    const snapshot = takeSnapshot({ huge, id: 7 });
    expect(JSON.stringify(snapshot).length).toBeLessThan(4 * SNAPSHOT_SIZE);
    expect(snapshot).toMatchObject({ id: 7 });
  }
});

test("changes are marked on the fields that have them", () => {
  const lines = changedLines(
    "packet",
    { same: 1, gone: 2, inner: { n: 1 } },
    { same: 1, inner: { n: 2 }, fresh: null },
  );
  expect(lines.flatMap(({ change, text }) => (change ? `${change} ${text}` : []))).toEqual([
    "changed n: 2",
    "added fresh: null",
    "removed gone: 2",
  ]);
});

test("a log stays small through endless runs and through one endless run, and keeps the latest", () => {
  const log = new TraceLog(20_000);
  const base = { time: 0, packet: {}, shape: "a" };
  log.add({ ...base, type: "run-start", run: 1, workflow: "Endless" });
  for (let count = 2; count <= 5000; count++) {
    log.add({ ...base, type: "step-start", run: 1, label: "A", visit: count });
    log.add({ ...base, type: "run-start", run: count, workflow: "Short" });
    log.add({ ...base, type: "run-end", run: count, skippedSteps: 0 });
  }
  const [endless] = log.runs;
  expect(JSON.stringify(log).length).toBeLessThan(40_000);
  expect([endless.steps.at(-1).visit, endless.steps.length + endless.droppedSteps]).toEqual([5000, 4999]);
  expect([log.runs.at(-1).run, log.runs.length + log.droppedRuns]).toEqual([5000, 5000]);
});

test("the connectors of a fork belong to the step that they leave", () => {
  const log = new TraceLog();
  const base = { time: 0, packet: {}, run: 1, label: "" };
  log.add({ ...base, type: "run-start", shape: "flow", workflow: "Flow" });
  log.add({ ...base, type: "step-start", shape: "fork", visit: 1 });
  for (const [index, shape] of ["left", "right"].entries()) {
    log.add({ ...base, type: "connector", connector: `fork->${shape}` });
    log.add({ ...base, type: "step-start", shape, visit: index + 2 });
  }
  expect(log.runs[0].steps.map(({ connectors }) => connectors)).toEqual([["fork->left", "fork->right"], [], []]);
});
