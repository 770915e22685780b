import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { declarationOf } from "./nodes.ts";

test("declarations are asked for one at a time, and a failure stops no other", async () => {
  const [checker, log] = [{}, []];
  const symbol = (name) => ({
    valueDeclaration: {
      async resolve() {
        log.push(`ask ${name}`);
        await tick();
        log.push(`got ${name}`);
        if (name === "b") throw new Error("gone");
        return name;
      },
    },
  });
  const found = await Promise.allSettled(["a", "b", "c"].map((name) => declarationOf(checker, symbol(name))));
  expect(found.map(({ value, reason }) => value ?? reason.message)).toEqual(["a", "gone", "c"]);
  expect(log).toEqual(["ask a", "got a", "ask b", "got b", "ask c", "got c"]);
});
