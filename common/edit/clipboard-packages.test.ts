import { expect, test } from "vitest";
import { emptyDiagram, type Settings } from "../diagram/model.ts";
import { DiagramStore } from "../diagram/store.ts";
import { fragmentOf, pasteFragment } from "./clipboard.ts";

function pastedInto(settings: Settings): Settings {
  const source = new DiagramStore({
    ...emptyDiagram(),
    settings: { dependencies: { used: "2", unused: "1" }, allowScripts: ["indirect", "unused", "used"] },
    shapes: new Map([["a", { id: "a", kind: "code", code: 'import "used";' }]]),
  });
  const target = new DiagramStore({ ...emptyDiagram(), settings });
  const fragment = new DiagramStore(fragmentOf(source, { shapes: ["a"], connectors: [] }));
  pasteFragment(target, fragment, { x: 0, y: 0 }, undefined);
  return target.settings;
}

test("a pasted package brings the scripts that it was allowed", () => {
  expect(pastedInto({})).toEqual({ dependencies: { used: "2" }, allowScripts: ["indirect", "used"] });
});

test("a paste allows nothing for a package that the diagram has already", () => {
  expect(pastedInto({ dependencies: { used: "1" } })).toEqual({ dependencies: { used: "1" } });
});
