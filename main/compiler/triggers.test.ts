import { beforeAll, describe, expect, test } from "vitest";
import { plainPacket } from "../../runtime/service/input.ts";
import type { Validator } from "../../runtime/service/scalars.ts";
import { validatorFor } from "../../runtime/service/validate.ts";
import { descriptionOf } from "../convert/describe/description.ts";
import { descriptionText } from "../convert/describe/text.ts";
import { diagramText, parse, type Shapes, Workbench } from "../testing/workbench.ts";

const bench = new Workbench();
const step = (name: string) => ({
  in: "flow",
  code: `export function ${name}(job: Job) { job.log.push("${name}"); }`,
});
const trigger = (fields: object) => ({ kind: "trigger", in: "flow", ...fields });
const FLOW: Shapes = {
  job: "export interface Job { log: string[] }",
  flow: { kind: "workflow", label: "JobWorkflow" },
  first: step("first"),
};

test("each fault of a trigger is told on it", async () => {
  const faulty: [fields: object, code: string, words: string][] = [
    [{}, "bad-trigger", "needs one of"],
    [{ http: "/x" }, "bad-trigger", "a method and a path"],
    [{ http: "GET /a/{id}" }, "bad-trigger", '"{id}" is neither'],
    [{ http: "GET /runs/:log" }, "bad-trigger", "the service's own"],
    [{ http: "GET /b", watch: "*" }, "bad-trigger", "has both"],
    [{ cron: "0 3 * *" }, "bad-trigger", "five fields"],
    [{ cron: "0 25 * * *" }, "bad-trigger", "25"],
    [{ cron: "0 0 31 2 *" }, "bad-trigger", "never comes"],
    [{ cron: "@daily", timeZone: "Mars" }, "bad-trigger", '"Mars"'],
    [{ cron: "@daily" }, "trigger-packet", "gives no log, which Job needs"],
    [{ http: "GET /c/:id" }, "trigger-packet", ":id, which is no field of Job"],
    [{ http: "get /c/:log/" }, "duplicate-route", "same route"],
    [{ http: "GET /d", in: undefined }, "trigger-target", "in no workflow"],
    [{ http: "GET /e", code: "export function handle() {}" }, "ignored-export", "handle"],
    [{ watch: "*", code: "export const toPacket = () => ({ log: 1 });" }, "TS1360", "The toPacket of trigger"],
    [{ http: "GET /f", code: 'export const toResponse = () => "ok";' }, "TS1360", "The toResponse of trigger"],
  ];
  const shapes = Object.fromEntries(faulty.map(([fields], index) => [`t${index + 10}`, trigger(fields)]));
  const links = Object.keys(shapes).map((id) => `${id}>first`);
  const found = await bench.check({ ...FLOW, ...shapes, loose: trigger({ http: "GET /g" }) }, links);
  for (const [index, [, code, words]] of faulty.entries())
    expect(found).toContainEqual(
      expect.objectContaining({ shape: `t${index + 10}`, code, message: expect.stringContaining(words) }),
    );
  expect(found).toContainEqual(expect.objectContaining({ shape: "loose", code: "trigger-target" }));
});

test("triggers lead into a loop, a fork and a chain of their own, and describe follows each", async () => {
  const code = "export const toPacket = (): Job => ({ log: [] });";
  const shapes: Shapes = {
    ...FLOW,
    ...Object.fromEntries(["again", "side", "left", "right", "last"].map((name) => [name, step(name)])),
    a: trigger({ http: "GET /a", code }),
    b: trigger({ watch: "*", code }),
    c: trigger({ cron: "0 9 * * 1-5", code }),
    app: `export async function main() {
      for (const way of [JobWorkflow, ...Object.values(JobWorkflow.triggers)])
        console.log((await way.Execute({ log: [] })).log.join());
    }`,
  };
  const links = [
    ..."a>first b>again c>side first>again again>last side>left side>right left>last right>last".split(" "),
    { from: "again", to: "first", max: 1 },
  ];
  expect(await bench.output(shapes, links)).toEqual([
    "side,left,right,last",
    "first,again,first,again,last",
    "again,first,again,last",
    "side,left,right,last",
  ]);
  const text = descriptionText(descriptionOf(parse(diagramText(shapes, links))));
  expect(text).toContain("c (At 09:00, Monday through Friday) starts at side.");
  expect(text).toMatch(/b \(Each file in \*\) starts at again\.\n +1\. again -/);
});

describe("a request is held to the packet's type", () => {
  let validate: Validator;
  beforeAll(async () => {
    const job = `interface Tree { name: string; children?: Tree[] }
      export interface Job {
        id?: number; on?: boolean; size?: "s" | 2; tags?: number[]; at?: Date; big?: bigint; note?: string | null;
        pair?: [string, number]; counts?: Record<string, number>; tree?: Tree; seen?: Set<string>; any?: unknown;
        pay?: { by: "card"; number: string } | { by: "cash"; amount: number };
        wide?: { a: number } | { a: number; b: number };
      }`;
    const schemas = await bench.compiler.packetSchemas(parse(diagramText({ job, flow: FLOW.flow })));
    validate = validatorFor(schemas.get("flow") ?? {});
  });
  const packetOf = (query: string, body: string, params = {}) =>
    plainPacket({ query }, Buffer.from(body), params, validate);

  test("parameters, dates and big numbers are converted, and other fields dropped", () => {
    const query = "id=1&on=false&size=2&tags=3&tags=4&at=2030-01-31&note=null&any=5&utm=x&__proto__=1";
    const body = '{ "id": 0, "big": "9007199254740993", "wide": { "a": 1, "b": 2, "c": 3 }, "__proto__": { "x": 1 } }';
    expect(packetOf(query, body, { id: "7" })).toStrictEqual({
      ...{ id: 7, on: false, size: 2, tags: [3, 4], at: new Date("2030-01-31"), note: "null", any: "5" },
      ...{ big: 9007199254740993n, wide: { a: 1, b: 2 } },
    });
  });

  test.each([
    ["id=", "", 'id must be a number, not ""'],
    ["id=1&id=2", "", "id must be a number, not a list"],
    ["tags=1&tags=x", "", "tags[1] must be a number"],
    ["at=2030-02-30", "", "at must be a date"],
    ["", '{"id":"1"}', "id must be a number"],
    ["", '{"id":1e999}', "id must be a number"],
    ["", '{"on":null}', "on must be true or false, not null"],
    ["", '{"size":"m"}', 'size must be "s" or 2'],
    ["", '{"pair":["a"]}', "pair must have 2 items"],
    ["", '{"counts":{"a":"x"}}', "counts.a must be a number"],
    ["", '{"tree":{"name":"a","children":[{}]}}', "tree.children[0].name is missing"],
    ["", '{"pay":{"by":"cash"}}', "pay.amount is missing"],
    ["", '{"seen":[]}', "seen must be a Set<string>"],
    ["", "[]", "The packet must be an object"],
  ])("?%s %s", (query, body, message) => expect(() => packetOf(query, body)).toThrow(message));

  test("a packet that is too deep to follow is refused", () => {
    const tree = '{"name":"","children":['.repeat(20_000) + "]}".repeat(20_000);
    expect(() => packetOf("", `{"tree":${tree}}`)).toThrow("nested too deeply");
  });
});
