import { expect, test } from "vitest";
import { storeOf } from "../diagram/testing/stores.ts";
import { relabelWorkflow } from "./workflow-label.ts";

const WRITTEN = { step: { in: "flow", code: "export function add(packet: Order) { packet.total++; }" } };
const CALLER = { app: { code: "OrderWorkflow.Execute(order);" } };

test.each([
  ["an unused one follows its label", {}, "BillWorkflow", {}],
  ["the packet is not named like the workflow", {}, "My flow", { packet: "MyFlowPacket" }],
  ["written steps keep their packet", WRITTEN, "BillWorkflow", { packet: "Order" }],
  ["code keeps the name that it calls", CALLER, "BillWorkflow", { name: "OrderWorkflow" }],
  [
    "so does a call step",
    { call: { kind: "call", workflow: "OrderWorkflow" } },
    "BillWorkflow",
    { name: "OrderWorkflow" },
  ],
  ["a longer name is another name", { app: { code: "BigOrderWorkflow.Execute(order);" } }, "BillWorkflow", {}],
  ["a copy gets its own name", { ...CALLER, first: { kind: "workflow", label: "OrderWorkflow" } }, "BillWorkflow", {}],
  ["another spelling fixes nothing", { ...WRITTEN, ...CALLER }, "Order workflow", {}],
])("relabelling a workflow: %s", (_, others, label, expected) => {
  const store = storeOf({ flow: { kind: "workflow", label: "OrderWorkflow" }, ...others });
  relabelWorkflow(store, store.shape("flow"), label);
  const { name, packet } = store.shape("flow");
  expect({ name, packet }).toEqual(expected);
});
