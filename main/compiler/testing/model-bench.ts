import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeEach, expect, vi } from "vitest";
import { installRoot } from "../../platform/install-paths.ts";
import { writeFolder } from "../../platform/write-folder.ts";
import { startModelServer } from "../../testing/model-server.ts";
import { diagramText, parse, Workbench } from "../../testing/workbench.ts";

const TYPES = `import { z } from "zod";
export interface Job { text?: string; tags?: string[]; user?: { name: string }; answer?: unknown; chat?: ChatMessage[]; failed?: string; files?: (string | Uint8Array)[] }
export const Verdict = z.object({ score: z.number().max(5), note: z.string().optional() });
export type Mood = z.infer<typeof Mood>;
export const Mood = z.enum(["good", "bad"]);
/** Adds two numbers. */
export function add(a: number, b = 1) { return a + b; }
export const find = async (query: {
  /** Where to look. */
  shelf: "top" | "low"; words: string[]; when?: Date }) => {
  if (query.shelf === "low") throw new Error("locked");
  return query;
};
export const Dated = z.object({ day: z.coerce.date(), count: z.coerce.bigint() });
export const Nest = z.lazy((): z.ZodType<unknown> => z.union([z.number(), z.array(Nest)]));
interface Tree { n: number; /** Below it. */ next?: Tree }
export function typed<Word extends string>(word: Word, pair: [string, number?], tree: Tree) { return [word, pair, tree]; }
export interface Plan {
  /** What to do. */
  steps: string[]; tree?: Tree }
export type Size = "small" | "large";
export const events: WorkflowEvent[] = [];
observeWorkflows((event) => events.push(event));`;

const MEANT = ["retired-model", "absent-value", "large-schema"];

export function once(make) {
  const made = [];
  return () => (made[0] ??= make());
}

/** A compiler and a scripted provider, for all the tests of one file. */
export async function modelBench() {
  const bench = new Workbench();
  symlinkSync(join(installRoot, "node_modules"), join(bench.folder, "node_modules"), "junction");
  const server = await startModelServer();
  const { replies, requests } = server;
  afterAll(server.close);
  beforeEach(() => {
    for (const [name, value] of Object.entries(server.env)) vi.stubEnv(name, value);
    replies.length = 0;
    requests.length = 0;
  });

  let builds = 0;

  /** Builds one workflow for each entry, whose only step is that model step, and loads them here. */
  async function load(steps, more = {}, links = [], settings = {}) {
    const shapes = Object.entries(steps).flatMap(([name, step]) => [
      [name, { kind: "workflow", label: name, packet: "Job" }],
      [
        `${name}-ask`,
        {
          kind: "llm",
          label: "Ask",
          in: name,
          start: true,
          into: "answer",
          model: "openai/test",
          baseUrl: server.url,
          code: "{{packet.text}}",
          ...step,
        },
      ],
    ]);
    const folder = join(bench.folder, `out${++builds}`);
    const diagram = parse(diagramText({ types: TYPES, ...Object.fromEntries(shapes), ...more }, links));
    const { diagnostics, modules } = await bench.compiler.build({ ...diagram, settings });
    expect(diagnostics.filter(({ severity, code }) => severity !== "hint" && !MEANT.includes(code))).toEqual([]);
    await writeFolder(folder, modules.files);
    return import(pathToFileURL(join(folder, "main.mjs")).href);
  }

  const sent = (index = -1) => JSON.stringify(requests.at(index).body.messages);
  const activities = ({ events }) => events.splice(0).flatMap(({ activity }) => activity ?? []);
  return { bench, server, replies, requests, load, sent, activities };
}
