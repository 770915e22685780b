import { expect, test } from "vitest";
import { analyze } from "./syntax.ts";

test.each([
  ["class A:\n    def fee(self):\n        return fee()", "fee"],
  ["def f(rate=rate, *more, k: 'Line | None' = None): return g(key=more)", "rate Line None g"],
  ["def f():\n    a = [x for x in x]\n    return [y for y in a], y", "x y"],
  ["def f():\n    print(sum(n * RATE for n in range(3)))", "print sum RATE range"],
  ["import a.b as c\nfrom d import e\nwith c as (p, q): e(p, q, a, f'{z}')", "a z"],
  ["def f(v):\n    for i, j in v:\n        if (k := i): return lambda m: m + j + k + n", "n"],
])("%j needs %s from elsewhere", (code, names) => {
  expect([...analyze(code).free.keys()]).toEqual(names.split(" "));
});

test("imports name what may be a module", () => {
  const code = "import a.b as c, d\nfrom ..x import (p as q,\n  r)\ndef f():\n    from . import s";
  expect(analyze(code).imports).toEqual(["a.b", "d", "..x", "..x.p", "..x.r", ".", ".s"]);
});
