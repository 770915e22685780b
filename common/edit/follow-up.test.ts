import { expect, test } from "vitest";
import { flowOrder } from "../diagram/flow.ts";
import { compareText } from "../diagram/model.ts";
import type { ConnectorFields } from "../diagram/schema.ts";
import type { DiagramStore } from "../diagram/store.ts";
import { storeOf } from "../diagram/testing/stores.ts";
import { isMarkedStart } from "../kinds/traits.ts";
import { addConnector, connect, reverseConnector, updateConnector } from "./connectors.ts";
import { followUp } from "./follow-up.ts";
import { addNextStep } from "./presets.ts";
import { removeSelection } from "./remove.ts";
import { relabel, updateShape } from "./shapes.ts";

type Edit = (store: DiagramStore) => unknown;

function workflow(...links: (string | ConnectorFields)[]): DiagramStore {
  const steps = [..."abcde"].map((id) => [id, { in: "flow" }]);
  return storeOf({ flow: { kind: "workflow", label: "JobWorkflow" }, ...Object.fromEntries(steps) }, links);
}

function byHand(store: DiagramStore, edit: Edit): void {
  followUp(store, store.transact(edit));
}

function leaving(store: DiagramStore, id: string): string {
  return store.connectorsAt(id).find(({ from }) => from === id)?.id ?? "";
}

test.each<[string, string[], Edit, string[]]>([
  ["a loop to the first step", ["a>b", "b>c"], (store) => connect(store, "c", "a"), ["a"]],
  ["a loop on the first step", ["a>b"], (store) => connect(store, "a", "a"), ["a"]],
  ["an error route to it", ["a>b"], (store) => addConnector(store, { from: "b", to: "a", onError: true }), ["a"]],
  ["an end dragged to it", ["a>b", "b>c"], (store) => updateConnector(store, leaving(store, "b"), { to: "a" }), ["a"]],
  ["an arrow turned to it", ["a>c", "a>b", "b>c"], (store) => reverseConnector(store, leaving(store, "a")), ["a"]],
  [
    "deleting the step before a loop",
    ["a>b", "b>c", "c>b"],
    (store) => removeSelection(store, { shapes: ["a"], connectors: [] }),
    ["b"],
  ],
  ["a loop to a later step", ["a>b", "b>c"], (store) => connect(store, "c", "b"), []],
  ["a loop through a new step", ["a>b", "b>c", "d>b"], (store) => connect(store, "c", "d"), []],
  ["a step put in front", ["a>b"], (store) => connect(store, "d", "a"), []],
])("the start is marked only where it would be lost: %s", (_, links, edit, marked) => {
  const store = workflow(...links);
  byHand(store, edit);
  expect([...store.shapes.values()].filter(isMarkedStart).map(({ id }) => id)).toEqual(marked);
});

test("an unwritten step hides no global, and takes `step` while it has a use for it", () => {
  const store = workflow();
  const id = addNextStep(store, "a");
  const head = (): string | undefined => store.shape(id).code?.split(" {")[0];
  relabel(store, id, "Fetch");
  expect(head()).toBe("export function fetchStep(packet: Job)");
  for (const [edit, second] of [
    [() => updateConnector(store, leaving(store, "a"), { onError: true }), ", step: StepContext"],
    [() => updateConnector(store, leaving(store, "a"), { onError: undefined }), ""],
    [() => updateShape(store, id, { forEach: "packet.items" }), ", step: StepContext"],
  ] as const) {
    byHand(store, edit);
    expect(head()).toBe(`export function fetchStep(packet: Job${second})`);
  }
});

test.each<[(string | ConnectorFields)[], string]>([
  [["e>d", "d>c", "c>d", "c>a"], "edca"],
  [["e>a", "e>b", "a>d", "d>c", "b>c"], "eadbc"],
  [
    [
      { from: "e", to: "a", onError: true },
      { from: "e", to: "b", when: false },
      { from: "e", to: "c", when: true },
    ],
    "ecba",
  ],
])("steps are listed in the order of the flow: %j", (links, order) => {
  expect(flowOrder(workflow(...links), "flow", (a, b) => compareText(a.id, b.id)).join("")).toBe(order);
});
