import { expect, test } from "vitest";
import type { ConnectorFields, ShapeFields } from "../../../common/diagram/schema.ts";
import { storeOf } from "../../../common/diagram/testing/stores.ts";
import type { Impact } from "../../../common/protocol/changes.ts";
import { diffDiagrams } from "./diff.ts";

type Links = (string | ConnectorFields)[];

const step = (name: string): ShapeFields => ({ in: "flow", code: `export function ${name}(packet: Order) {}` });
const SHAPES: Record<string, ShapeFields> = {
  app: { code: "export function main() {}" },
  lib: { kind: "assembly" },
  group: { kind: "group", in: "lib" },
  note: { kind: "note" },
  order: { label: "Order", in: "lib", code: "export interface Order { total: number }" },
  flow: { kind: "workflow", label: "OrderWorkflow", in: "lib" },
  a: step("a"),
  b: step("b"),
  c: step("c"),
};
const LINKS: Links = ["app>lib", "note>app", "a>b", "b>c"];

function diffOf(patches: Record<string, ShapeFields | null>, links = LINKS, earlier = LINKS) {
  const shapes = { ...SHAPES };
  for (const [id, patch] of Object.entries(patches)) {
    if (patch) shapes[id] = { ...shapes[id], ...patch };
    else delete shapes[id];
  }
  return diffDiagrams(storeOf(SHAPES, earlier), storeOf(shapes, links));
}

test.each<[string, Impact, Record<string, ShapeFields | null>, Links?]>([
  ["another order in the file", "none", {}, LINKS.toReversed()],
  ["position and style", "cosmetic", { a: { at: [1, 2, 3, 4], fill: "red", look: "diamond", label: "First" } }],
  ["a group", "cosmetic", { order: { in: "group" } }],
  ["a note and its line removed", "cosmetic", { note: null }, LINKS.toSpliced(1, 1)],
  ["a connector's caption", "cosmetic", {}, LINKS.with(2, { from: "a", to: "b", label: "then" })],
  ["a new step", "minor", { d: step("d") }, [...LINKS, "c>d"]],
  ["a step's options", "minor", { a: { retry: { attempts: 2 } } }],
  ["an export moved within its assembly", "minor", { order: null, types: { ...SHAPES.order, label: "Types" } }],
  ["a new id", "minor", { c: null, z: { ...step("c"), label: "c" } }, LINKS.with(3, "b>z")],
  ["an export moved out of its assembly", "breaking", { order: { in: undefined } }],
  ["a renamed workflow", "breaking", { flow: { name: "Checkout" } }],
  ["another packet type", "breaking", { flow: { packet: "Basket" } }],
  ["a renamed assembly", "breaking", { lib: { label: "shop" } }],
  ["a removed reference", "breaking", {}, LINKS.slice(1)],
  ["a new condition", "breaking", {}, LINKS.with(2, { from: "a", to: "b", when: true })],
  ["a connector that only documents now", "breaking", {}, LINKS.with(3, { from: "b", to: "c", arrow: "none" })],
  ["a step taken out of its workflow", "breaking", { c: { in: "lib" } }],
])("%s is %s", (_, impact, patches, links) => {
  expect(diffOf(patches, links).impact).toBe(impact);
});

test.each<[Impact, string, string]>([
  ["minor", "export function f(a: number) { return a; }", "export function f(b: number) { return b + 1; }"],
  ["minor", "export const f = (a = 1) => a;", "export function f(a = 2) { return a; }"],
  ["minor", "export const n = 1;", "export const n = 2, m = 3;"],
  ["minor", "export const o = { a: 1 };", "export const o = { a: 2, b: 3 };"],
  ["minor", "export const n = 1; // export const gone = 1", "const n = 1;\nexport { n };"],
  [
    "minor",
    "export interface P { a: 'x' | 'y'; b: 1 }",
    'export interface P {\n  /** Why. */\n  b: 1,\n  a: "y" | "x" }',
  ],
  ["minor", "export class C { private p = 1; m() {} }", "export class C { #q = ''; m() { this.n(); } n() {} }"],
  ["minor", "export function broken( {", "export function mended() {}"],
  ["breaking", "export function f() {}", "export function g() {}"],
  ["breaking", "export function f() {}", "function f() {} const s = 'export function f() {}';"],
  ["breaking", "export function f(a: number) {}", "export function f(a: string) {}"],
  ["breaking", "export function f() {}", "export async function f() {}"],
  ["breaking", "export default (a: number) => a;", "export default (a: number, b: number) => a;"],
  ["breaking", "export const n = 1;", "export const n = '1';"],
  ["breaking", "export class C { m(a: 1) {} }", "export class C { m(a: 2) {} }"],
  ["breaking", "export enum E { A, B }", "export enum E { B, A }"],
  ["breaking", "export namespace N { export function f() {} }", "export namespace N { export function g() {} }"],
  ["breaking", "type In = 1; export interface P { a: In }", "type In = 2; export interface P { a: In }"],
  ["breaking", "export function f() {}", "export function f( {"],
])("%s: %s becomes %s", (impact, before, after) => {
  expect(diffDiagrams(storeOf({ a: { code: before } }), storeOf({ a: { code: after } })).impact).toBe(impact);
});

test("changes are named, the weightiest first", () => {
  const { changes } = diffOf(
    { order: { code: "export interface Order { total: string }" }, a: { fill: "red" } },
    LINKS.with(2, "a>c"),
  );
  expect(changes.map(({ impact, message }) => `${impact}: ${message}`)).toEqual([
    'breaking: Changed the packet type Order in "Order"',
    'breaking: Rerouted the connector from "a" to "b": it now leads from "a" to "c"',
    'minor: Changed the code of "Order"',
    'cosmetic: Changed fill of "a" from nothing to "red"',
  ]);
  expect(changes[1]).toMatchObject({
    type: "changed",
    subject: "connector",
    connector: "a->c",
    field: "to",
    before: "b",
    after: "c",
  });
});

test("a new condition renumbers the others harmlessly, but a swap reroutes", () => {
  const [first, second] = [
    { from: "a", to: "b", if: "x" },
    { from: "a", to: "c", if: "y" },
  ];
  expect(diffOf({}, [second, first], [first]).impact).toBe("minor");
  expect(diffOf({}, [second, first], [first, second]).impact).toBe("breaking");
});

test("spelling out the packet that a workflow had is not what breaks its renaming", () => {
  const { changes } = diffOf({ flow: { label: "Checkout", packet: "Order" } });
  expect(
    changes
      .filter(({ field }) => field)
      .map(({ field, impact }) => `${field} ${impact}`)
      .sort(),
  ).toEqual(["label breaking", "packet cosmetic"]);
});
