import { expect, test } from "vitest";
import { packetAsJson } from "./json.ts";

const printed = (packet: unknown): unknown => JSON.parse(packetAsJson(packet));
const long = "x".repeat(500_000);

test("a Map and a Set keep all that they hold", () => {
  expect(printed({ map: new Map([["a", { long }]]), set: new Set([1, 2]) })).toEqual({
    map: { $type: "Map", value: [["a", { long }]] },
    set: { $type: "Set", value: [1, 2] },
  });
});

test("a circular reference changes nothing else in the packet", () => {
  const twice = { n: 1 };
  const packet = { list: [] as unknown[], long, date: new Date(0), absent: undefined, twice: [twice, twice] };
  packet.list.push({ packet }, packet.list);
  expect(printed(packet)).toEqual({
    list: [{ packet: { $type: "circular" } }, { $type: "circular" }],
    long,
    date: "1970-01-01T00:00:00.000Z",
    twice: [{ n: 1 }, { n: 1 }],
  });
});

test("a getter that throws does not lose the other fields", () => {
  const packet = {
    long,
    get broken(): never {
      throw new Error("no");
    },
  };
  expect(printed(packet)).toEqual({ long, broken: { $type: "getter" } });
});
