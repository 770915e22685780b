import fc from "fast-check";
import { expect, test } from "vitest";
import { changePacket, changeSnapshot, changesBetween } from "./packet-changes.ts";
import { takeSnapshot } from "./snapshot.ts";

test("the changes between two packets turn the one into the other", () => {
  const key = fc.constantFrom("a", "a.b", "b\\", "", "0", "$type", "__proto__");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, "x", null, undefined, 2n),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.array(fc.tuple(key, tie("value")), { maxLength: 3 }).map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, value, (before, after) => {
      const [packet, input, output] = [{ it: before }, takeSnapshot({ it: before }), takeSnapshot({ it: after })];
      const changes = changesBetween(input, output);
      expect(changeSnapshot(input, changes)).toEqual(output);
      changePacket(packet, changes);
      expect(takeSnapshot(packet)).toEqual(output);
    }),
    { seed: 8, numRuns: 1000 },
  );
});
