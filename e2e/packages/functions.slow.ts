// `npm run test:functions`. It installs the packages from the registry.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { JsonSchema } from "../../common/base/json-schema.ts";
import { type Argument, isList, isMap } from "../../common/kinds/arguments.ts";
import type { ToolboxSection, ValueAtHand } from "../../common/protocol/toolbox.ts";
import { LibraryIndex } from "../../main/compiler/reuse/toolbox/library-index.ts";
import { startNode } from "../../main/testing/processes.ts";
import { diagramText, parse, Workbench } from "../../main/testing/workbench.ts";
import { valuesFitting } from "../../renderer/kinds/arguments/fitting.ts";
import { likeliest, parameterAt, signaturesOf } from "../../renderer/kinds/arguments/signatures.ts";
import { waysFor, wayToShow } from "../../renderer/kinds/arguments/ways.ts";
import { PACKAGES, PACKET, PACKET_TYPE, TRIALS } from "./functions.ts";

const bench = new Workbench();
const server = createServer(async (request, response) =>
  response.end(`${request.method} ${request.url} ${await text(request)}`),
);
let sections: ToolboxSection[];

function diagramWith(use: string, given: Argument[]) {
  const shapes = {
    type: PACKET_TYPE,
    app: `const { result } = await JobWorkflow.Execute(${PACKET});
console.log(JSON.stringify(result, (key, value) => (key === "request" ? undefined : value)));`,
    flow: { kind: "workflow", label: "JobWorkflow" },
    call: { kind: "function", in: "flow", use, with: given, into: "result" },
  };
  return { ...parse(diagramText(shapes)), settings: { dependencies: PACKAGES } };
}

/** The parts of an argument that no control of the form can give, and no picker offers. */
function toBeTyped(value: Argument, schema: JsonSchema | undefined, values: readonly ValueAtHand[]): unknown[] {
  if (!schema) return [value];
  const way = wayToShow(waysFor(schema), value);
  if (way.control === "fields" && isMap(value))
    return Object.entries(value).flatMap(([name, part]) =>
      toBeTyped(part, way.fields.find((field) => field.name === name)?.schema ?? way.others, values),
    );
  if (way.control === "list" && isList(value))
    return value.flatMap((part, index) => toBeTyped(part, way.leading[index] ?? way.others, values));
  return way.control === "expression" && !valuesFitting(values, schema).includes(String(value)) ? [value] : [];
}

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  await bench.compiler.install(PACKAGES, {});
  sections = await new LibraryIndex().sections(bench.folder, Object.keys(PACKAGES));
}, 900_000);
afterAll(() => void server.close());

test.for(TRIALS)("$use is found, has a form and runs", async ({ use, with: given, gives, typed = [] }) => {
  const found = sections.flatMap(({ items }) => items.flatMap((item) => ("preset" in item ? item.preset.use : [])));
  expect.soft(found.includes(use), "in the toolbox").toBe(true);

  const diagram = diagramWith(use, given);
  const { overloads = [], values = [] } = (await bench.compiler.callForm(diagram, diagram.shapes.get("call"))) ?? {};
  const signature = likeliest(signaturesOf(overloads), given, values) ?? [];
  const lacking = given.flatMap((value, index) => toBeTyped(value, parameterAt(signature, index)?.schema, values));
  expect.soft(lacking, JSON.stringify(signature).slice(0, 1500)).toEqual(typed);

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const { args } = bench.compiler.stage(await bench.buildDiagram(diagram));
  const { stdout, stderr } = await startNode([...args, url], { env: { NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1" } })
    .finished;
  expect(stderr).toBe("");
  expect({ result: JSON.parse(stdout) }).toMatchObject({ result: gives });
});
