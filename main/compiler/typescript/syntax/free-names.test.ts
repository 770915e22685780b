import { expect, test } from "vitest";
import { analyze } from "./analyze.ts";

/** Each use as its name: `:` before a type, `!` before a value that is needed as the module starts. */
function uses(code: string): string {
  const facts = analyze(code);
  expect(facts.syntaxError).toBeUndefined();
  return facts.uses.map(({ name, value, eager }) => `${value ? (eager ? "!" : "") : ":"}${name}`).join(" ");
}

test.each([
  ["a.b[c]; ({ d, e: f, [g]: 1 }); 'h'; // i", "!a !c !d !f !g"],
  ["function f(a, { b = c, [d]: e }, ...g) { return a + b + e + g + f + h; }", "c d h"],
  ["{ let a; var b; } a; b;", "!a"],
  ["function f() { a; { var a; } } a;", "!a"],
  ["for (const a of b) a; try {} catch ({ c }) { c; } c;", "!b !c"],
  ["(function a() { a; }); (class B { m() { B; } }); a; B;", "!a !B"],
  ["a: for (;;) break a; import.meta.url;", ""],
  ["class A extends B implements C { x = d; static y = e; static { f; } [g]() {} #h = 1; }", "!B :C d !e !f !g"],
  ["class A { constructor(private a: B = c) { a; } }", ":B c"],
  ["type A<T extends B> = { [K in keyof T]: C<K> } | (T extends (infer U)[] ? U : D);", ":B :C :D"],
  ["type A<T> = T extends (infer U)[] ? 1 : U;", ":U"],
  ["let a: typeof b.c, d: E.F, g: [name: H], i: (j: K) => j is L;", ":b :E :H :K :L"],
  ["interface A extends B { c: D; e(f: G): void; [h: string]: I }", ":B :D :G :I"],
  ["function f<P>(a: P, b: P.C) {} type G = <T>(t: T) => T;", ":P"],
  ["function f<T>(A: A) { return T; }", ":A T"],
  ["enum A { b = 1, c = b + d } namespace E { export const f = g; } f;", "!d !g !f"],
  ['import a, { b as c } from "x"; a; b; c; export { d, type E }; export { f } from "x";', "!b !d :E"],
  ["function f(a: a.B, c: typeof c.d) { class e {} let g: e.H; }", ":a :e"],
  ["function f() { namespace a {} enum b {} let c: a.D | b.E; }", ""],
  ["switch (a) { case 1: let a; }", "!a"],
  ["function f(a = b) { var b; }", "b"],
  ["(() => a)(); (function () { b; })(); () => c;", "!a !b c"],
])("%s uses %j", (code, expected) => {
  expect(uses(code)).toBe(expected);
});
