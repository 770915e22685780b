import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { absoluteBox } from "../../../common/geometry/placement.ts";
import { FileError } from "../../platform/file-error.ts";
import { testWithMono } from "../../testing/mono.ts";
import { cli } from "../../testing/processes.ts";
import { scratch } from "../../testing/scratch.ts";
import { importFlowSharp } from "./import.ts";
import { element, fsdOf } from "./testing/fsd.ts";

const ORDER = readFileSync(join(import.meta.dirname, "testing/order.fsd"), "utf8");

const link = (from, to, StartCap, EndCap) =>
  element("DiagonalConnector", "", undefined, {
    StartConnectedShapeId: from,
    EndConnectedShapeId: to,
    StartCap,
    EndCap,
  });
const imported = (...elements) => importFlowSharp(fsdOf(...elements), "a.fsd");

testWithMono("order.fsd imports, builds as two DLLs and a program, and runs", async () => {
  const cwd = scratch({ "order.fsd": ORDER });
  expect((await cli(["import", "order.fsd", "--out", "order.shapes"], { cwd })).status).toBe(0);
  expect(JSON.parse((await cli(["build", "order.shapes", "--out", "out", "--json"], { cwd })).stdout).built).toEqual([
    "pricing",
    "orders",
    "main",
  ]);
  expect(readdirSync(join(cwd, "out"))).toEqual(expect.arrayContaining(["pricing.dll", "orders.dll", "main.exe"]));
  expect((await cli(["run", "order.shapes"], { cwd })).stdout).toBe("3 x 14 = 42 (checked)\n");
  expect(readFileSync(join(cwd, "order.fsd"), "utf8")).toBe(ORDER);
});

test("UTF-16 of either order reads like UTF-8", async () => {
  const little = Buffer.from(`\ufeff${ORDER}`, "utf16le");
  const cwd = scratch({ a: ORDER, b: little, c: Buffer.from(little).swap16() });
  const texts = await Promise.all(
    ["a", "b", "c"].map(async (name) => {
      await cli(["import", name, "--out", `${name}.shapes`], { cwd });
      return readFileSync(join(cwd, `${name}.shapes`), "utf8");
    }),
  );
  expect(texts[0]).toContain("\t\tpublic void Price(OrderPacket packet)");
  expect(new Set(texts).size).toBe(1);
});

test("rectangles decide membership, and places, stacking and colours are kept", () => {
  const { diagram } = imported(
    element("UpTriangle", "in", [-80, -70, 50, 40], { FillBrushColor: -65536, TextColor: 0x8000ff00 | 0 }),
    element("Box", "across", [150, 0, 100, 40]),
    element("GroupBox", "group", [-90, -90, 400, 200], {
      Children: "<Bag><ChildId>in</ChildId></Bag><Bag><ChildId>across</ChildId></Bag>",
    }),
    element("AssemblyBox", "lib", [-100, -100, 300, 300], { ExtraData: "C:\\work\\Tools.dll" }),
  );
  const [inside, across, lib] = ["in", "across", "lib"].map((id) => diagram.shapes.get(id));
  expect(inside).toMatchObject({ in: "lib", look: "triangle-up", fill: "#ff0000", textColor: "#00ff0080" });
  expect(absoluteBox(diagram, inside)).toEqual({ x: -80, y: -70, width: 50, height: 40 });
  expect([across.in, lib.label, diagram.shapes.get("group").z > lib.z]).toEqual(["group", "Tools", true]);
});

test("a connector points where its arrowhead does, but steps run from start to end", () => {
  const { diagram } = imported(
    ...["a", "b"].map((id, index) => element("Box", id, [10 + 40 * index, 10, 20, 20])),
    ...["x", "y"].map((id) => element("Box", id, [500, 0, 20, 20])),
    element("WorkflowBox", "flow", [0, 0, 100, 100]),
    link("a", "b", "Arrow", "None"),
    link("x", "y", "Arrow", "Diamond"),
    link("x", "gone", "None", "None"),
    link("x", "y", "Arrow", "Arrow"),
  );
  expect([...diagram.connectors.values()].map(({ from, to, arrow, caps }) => [from, to, arrow, caps])).toEqual([
    ["a", "b", undefined, ["arrow", "none"]],
    ["y", "x", undefined, ["diamond", "arrow"]],
    ["x", [0, 0], "none", undefined],
    ["x", "y", "both", undefined],
  ]);
});

test("a kind that we lack keeps its code and data, and is reported", () => {
  const { diagram, diagnostics } = imported(
    element("AgentShape", "agent", [0, 0, 9, 9], { Json: JSON.stringify({ Code: "a\r\n\tb", python: "c", Port: 1 }) }),
    element("AssemblyReferenceBox", "ref", [20, 0, 9, 9], { Json: JSON.stringify({ AssyRef: "C:\\bin\\Core.dll" }) }),
  );
  expect(diagram.shapes.get("agent").code).toBe("a\n\tb");
  expect(JSON.parse(diagram.shapes.get("agent").data)).toEqual({ python: "c", Port: 1, flowSharpKind: "AgentShape" });
  expect(diagram.settings).toEqual({ language: "csharp", references: ["Core.dll"] });
  expect(diagnostics).toMatchObject([
    { code: "missing-dll" },
    { message: expect.stringMatching(/AgentShape.*"agent"/) },
  ]);
});

test.each([
  ["cut short", ORDER.slice(0, 5000), /line \d+: The file ends too soon/],
  ["other XML", "<svg/>", /not a FlowSharp diagram: it starts with <svg>/],
  ["not XML", "shapewright: 1", /not a FlowSharp diagram/],
  [
    "with entities",
    '<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt"><!ENTITY y "&x;&x;">]><ArrayOfElementPropertyBag>&y;</ArrayOfElementPropertyBag>',
    /DOCTYPE/,
  ],
  ["with a bad number", ORDER.replace("<X>410", "<X>4l0"), /line 4: <X> must be a number/],
])("a file %s is refused with the cause", (_, text, message) => {
  expect(() => importFlowSharp(text, "a.fsd")).toThrow(message);
});

test("a damaged file is imported or refused, and never crashes the reader", () => {
  const scrap = fc.constantFrom("", "-", "9e99", "<", "&", '"', "null", "\0", "</X>", "GroupBox", "\\", "__proto__");
  const change = fc.tuple(fc.nat(ORDER.length), fc.nat(6), scrap);
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
      const text = changes.reduce(
        (old, [at, length, added]) => old.slice(0, at) + added + old.slice(at + length),
        ORDER,
      );
      try {
        outcomes.add(importFlowSharp(text, "a.fsd").diagram.shapes.size > 0);
      } catch (error) {
        expect(error).toBeInstanceOf(FileError);
        outcomes.add("refused");
      }
    }),
    { seed: 7, numRuns: 600 },
  );
  expect(outcomes).toEqual(new Set([true, "refused"]));
});

// FlowSharp's own diagrams have another licence, so they are read from a folder outside the project.
const others = process.env.SHAPEWRIGHT_FSD_FOLDER;
for (const name of others ? readdirSync(others) : []) {
  test(`${name} imports with no element lost`, () => {
    const text = readFileSync(join(others, name), "utf8");
    const { shapes, connectors } = importFlowSharp(text, name).diagram;
    expect(shapes.size + connectors.size).toBe(text.match(/<ElementPropertyBag /g).length);
  });
}

test("a line runs along its rectangle", () => {
  const { connectors } = imported(element("VerticalLine", "", [10, 20, 20, 100])).diagram;
  expect([...connectors.values()]).toMatchObject([{ from: [20, 20], to: [20, 120], arrow: "none", route: "straight" }]);
});

test("a connector keeps the sides that it was attached to", () => {
  const attached = (StartCap, [x, y]) =>
    element("DynamicConnectorLD", "", undefined, {
      StartConnectedShapeId: "a",
      EndConnectedShapeId: "b",
      StartPoint: "<X>50</X><Y>40</Y>",
      EndPoint: `<X>${x}</X><Y>${y}</Y>`,
      StartCap,
    });
  const { diagram } = imported(
    element("Box", "a", [0, 0, 100, 40]),
    element("Box", "b", [200, 100, 100, 40]),
    attached("None", [300, 120]),
    attached("Arrow", [251, 99]),
    attached("None", [200, 100]),
  );
  expect([...diagram.connectors.values()].map(({ from, fromSide, toSide }) => [from, fromSide, toSide])).toEqual([
    ["a", "bottom", "right"],
    ["b", "top", "bottom"],
    ["a", "bottom", undefined],
  ]);
});

test("the side that a shape records counts for more than where the end lies", () => {
  const Connections =
    "<Bag><ToElementId>LINE</ToElementId><ToConnectionPoint><Type>End</Type></ToConnectionPoint><ElementConnectionPoint><Type>TopMiddle</Type></ElementConnectionPoint></Bag>";
  const { diagram } = imported(
    element("Box", "a", [0, -20, 100, 40], { Connections }),
    element("DynamicConnectorUD", "line", undefined, { EndConnectedShapeId: "a" }),
  );
  expect([...diagram.connectors.values()]).toMatchObject([{ to: "a", toSide: "top" }]);
});
