import { chmodSync, readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { containerOf, type Diagram, type Shape } from "../common/diagram/model.ts";
import { writeDiagram } from "../common/format/write.ts";
import { installRoot, samplesFolder } from "../main/platform/install-paths.ts";
import { writeFolder } from "../main/platform/write-folder.ts";
import { startNode } from "../main/testing/processes.ts";
import { lacksPython } from "../main/testing/python.ts";
import { scratch } from "../main/testing/scratch.ts";
import { parse, Workbench } from "../main/testing/workbench.ts";

const bench = new Workbench();
// So that the samples find their packages without a registry.
symlinkSync(join(installRoot, "node_modules"), join(bench.folder, "node_modules"), "junction");
const names = readdirSync(samplesFolder).flatMap((file) => /^(.*)\.shapes$/.exec(file)?.[1] ?? []);
const textOf = (name: string) => readFileSync(join(samplesFolder, `${name}.shapes`), "utf8");
const sample = (name: string) => parse(textOf(name));

/** Builds into a folder, moves it, and runs it with plain Node. PATH is bare, so nothing speaks aloud. */
async function start(diagram: Diagram, args: string[] = [], path = scratch()) {
  const folder = scratch();
  await writeFolder(join(folder, "built"), (await bench.buildDiagram(diagram)).files);
  renameSync(join(folder, "built"), join(folder, "moved #1"));
  return startNode([join(folder, "moved #1", "main.mjs"), ...args], { cwd: folder, env: { PORT: "0", PATH: path } });
}

async function serve(diagram: Diagram) {
  const program = await start(diagram);
  const url = await program.printed(/http:\/\/127\.0\.0\.1:[1-9]\d*(?=\/)/);
  return { ...program, get: (path: string) => fetch(url + path) };
}

describe.each(names)("%s", (name) => {
  test("is canonical, and opens with its description", () => {
    expect(writeDiagram(sample(name))).toBe(textOf(name));
    expect(textOf(name)).toMatch(/^# .{1,89}\.\nshapewright: 1\n/);
  });

  test("is laid out on the grid, inside its containers, without overlaps", () => {
    const diagram = sample(name);
    const shapes = [...diagram.shapes.values()];
    const edges = ({ at: [x, y, width, height] = [1, 1, 1, 1] }: Shape) => [x, y, x + width, y + height];
    for (const shape of shapes) {
      const [left, top, right, bottom] = edges(shape);
      expect(
        edges(shape).map((edge) => edge % 8),
        shape.id,
      ).toEqual([0, 0, 0, 0]);
      const outer = containerOf(diagram, shape)?.at;
      if (outer) expect(Math.min(left, top - 24, outer[2] - right, outer[3] - bottom), shape.id).toBeGreaterThan(23);
      const overlapping = shapes.filter((other) => {
        const [l, t, r, b] = edges(other);
        return other.in === shape.in && l < right && left < r && t < bottom && top < b;
      });
      expect(overlapping.map(({ id }) => id)).toEqual([shape.id]);
    }
  });
});

test("hello greets the world, or its argument", async () => {
  expect(await (await start(sample("hello"))).finished).toEqual({ status: 0, stdout: "Hello, World!\n", stderr: "" });
  expect((await (await start(sample("hello"), ["Ada"])).finished).stdout).toBe("Hello, Ada!\n");
});

test.each(["simple-server", "server-assembly", "server-workflow", "workflow-assembly"])(
  "%s serves its page and its icon, and nothing else",
  async (name) => {
    const { get } = await serve(sample(name));
    expect((await get("/main.mjs")).status).toBe(404);
    expect(await (await get("/?from=test")).text()).toContain("<h1>Hello, World</h1>");
    const icon = await get("/icon.svg");
    expect(icon.headers.get("content-type")).toBe("image/svg+xml");
    expect(await icon.text()).toMatch(/^<svg.*<\/svg>$/);
  },
);

test("semantic-server turns a request into a message that a receptor prints", async () => {
  const { get, printed } = await serve(sample("semantic-server"));
  for (const path of ["/", "//", "/ST_Speak", "/constructor"]) expect((await get(path)).status, path).toBe(404);
  const response = await get("/ST_Text?text=Hello+World&other=1&__proto__=2");
  expect(await response.text()).toBe('Published ST_Text {"text":"Hello World"}\n');
  await printed(/^Hello World$/m);
});

test("npm-package adds up durations with a package", async () => {
  expect((await (await start(sample("npm-package"))).finished).stdout).toBe("In all: 3 hours\n");
});

test.skipIf(lacksPython)("outliers finds the odd reading in Python, from a build that has moved", async () => {
  const run = async (args: string[]) => (await start(sample("outliers"), args, process.env.PATH)).finished;
  expect(await run([])).toEqual({ status: 0, stdout: "Hour 3: 31.5 °C\n", stderr: "" });
  expect((await run(["1", "2", "3"])).stdout).toBe("All near 2 °C\n");
  expect((await (await start(sample("outliers"))).finished).stderr).toContain("Python was not found. Install");
});

describe("speak-receptor", () => {
  test("prints where there is no speech command", async () => {
    const { finished } = await start(sample("speak-receptor"));
    expect(await finished).toEqual({ status: 0, stdout: "Speaking: Hello World\n", stderr: "" });
  });

  test.runIf(process.platform === "linux")("hands the text to the speech command as input", async () => {
    const bin = scratch({ "espeak-ng": '#!/bin/sh\n{ echo "$@"; /bin/cat; } > "$0.heard"\n' });
    chmodSync(join(bin, "espeak-ng"), 0o755);
    const { finished } = await start(sample("speak-receptor"), ["--help; $(echo hi)"], bin);
    expect(await finished).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(readFileSync(join(bin, "espeak-ng.heard"), "utf8")).toBe("--stdin\n--help; $(echo hi)");
  });

  test.each(["its two shapes", "its assembly"])("answers in semantic-server, given %s", async (what) => {
    const server = sample("semantic-server");
    const [shapes, connectors] = [new Map(server.shapes), new Map(server.connectors)];
    const whole = what === "its assembly";
    for (const shape of sample("speak-receptor").shapes.values()) {
      if (shape.in === "speak") shapes.set(shape.id, whole ? shape : { ...shape, in: "receptors" });
      if (shape.id === "speak" && whole) shapes.set(shape.id, shape);
    }
    if (whole) {
      connectors.set("load", { id: "load", from: "app", to: "speak" });
      connectors.set("use", { id: "use", from: "speak", to: "messaging" });
    }
    const { get, printed } = await serve({ ...server, shapes, connectors });
    expect((await get("/ST_Speak?text=Hello+World")).status).toBe(200);
    await printed(/^Speaking: Hello World$/m);
  });
});

test.each([
  [
    "order-pipeline",
    [],
    "lamp: shipped, paid at attempt 2\nsofa: on back-order\ndesk: declined because the card has expired",
  ],
  ["map-reduce", [], "2 files, 96 bytes: the 6, mill 3, river 2"],
  ["review-loop", [], "Published: Diagrams that run (revised 3 times)"],
  ["review-loop", ["just just just just so"], "Still wordy: just so (revised 3 times)"],
  ["telemetry", [], "TeaWorkflow > Boil\nTeaWorkflow > Steep\nTeaWorkflow"],
])("%s %j prints its result", async (name, args, printed) => {
  expect(await (await start(sample(name), args)).finished).toEqual({ status: 0, stdout: `${printed}\n`, stderr: "" });
});
