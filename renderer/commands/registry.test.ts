import { expect, test, vi } from "vitest";

// The commands import the canvas, which looks for these as it loads.
vi.stubGlobal("navigator", { platform: "Linux", userAgent: "" });
vi.stubGlobal(
  "OffscreenCanvas",
  class {
    getContext = () => null;
  },
);
const { COMMANDS } = await import("./registry.ts");

test("no two commands share an id or a key, but for Continue", () => {
  const owners = new Map<string, string[]>();
  for (const { id, keys = [] } of COMMANDS)
    for (const name of [id, ...keys]) owners.set(name, [...(owners.get(name) ?? []), id]);
  expect([...owners].filter(([, ids]) => ids.length > 1)).toEqual([
    ["F5", ["run.start", "debug.continue"]],
    ["F6", ["debug.start", "debug.continue"]],
  ]);
});
