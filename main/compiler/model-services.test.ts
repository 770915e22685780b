// Model steps against what the real services do. `main/testing/model-rules.ts` has the rules, with their sources.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { PROVIDERS, splitModel } from "../../common/kinds/llm/providers.ts";
import { modelChain } from "../../common/kinds/llm/settings.ts";
import { modelSteps } from "../../common/kinds/traits.ts";
import { openai } from "../../runtime/models/openai.ts";
import { fillPrompt } from "../cases/fill-prompt.ts";
import { offeredModels } from "../host/offered-models.ts";
import { installRoot } from "../platform/install-paths.ts";
import { parse } from "../testing/workbench.ts";
import { modelBench, once } from "./testing/model-bench.ts";

const { bench, server, replies, requests, load, sent, activities } = await modelBench();
const baseUrl = server.url;
const GPT = `openai/${PROVIDERS.openai.example}`;
const CLAUDE = `anthropic/${PROVIDERS.anthropic.example}`;
const LLAMA = `ollama/${PROVIDERS.ollama.example}`;
const SAMPLING = { topP: 0.5, seed: 7, stop: ["END"], presencePenalty: 1, frequencyPenalty: -1 };
const EVERY_API = {
  Responses: { model: GPT, api: "responses" },
  Completions: { model: GPT },
  Claude: { model: CLAUDE },
  Gemini: { model: `google/${PROVIDERS.google.example}`, topK: 3 },
  Llama: { model: LLAMA },
};
const inEvery = (suffix, fields) =>
  Object.fromEntries(Object.entries(EVERY_API).map(([name, step]) => [name + suffix, { ...step, ...fields }]));

const LISTING = `Tags:
{{#each packet.tags as await}}
- {{await}}{{#each packet.chat as text}} {{text.role}}/{{await.length}}{{/each}}
{{/each}}
End`;
writeFileSync(join(bench.folder, "prompt.md"), LISTING);

const program = once(() =>
  load(
    {
      ...inEvery("", { maxTokens: 50, reasoning: "low", attach: "packet.files", history: "chat" }),
      ...inEvery("Scored", { maxTokens: 50, schema: "Verdict" }),
      Agent: { model: GPT, api: "responses", tools: ["add"] },
      OldAgent: { model: GPT, tools: ["add"] },
      Retired: { model: "openai/gpt-5-mini" },
      Both: { model: LLAMA, tools: ["add"], schema: "Verdict" },
      Tuned: { model: "openai-compatible/any", ...SAMPLING, providerOptions: { min_p: 0.1 } },
      Named: { model: "fast", baseUrl: undefined, maxTokens: 9, tools: ["add"] },
      Summed: { history: "chat", historyWindow: 6, summarize: true },
      Listed: { code: undefined, file: "prompt.md" },
      Planned: { schema: "Plan" },
      Sized: { schema: "Size" },
      Spender: { tools: ["Agent"] },
    },
    {
      Capped: { kind: "workflow", packet: "Job", tokenBudget: 40 },
      spend: { kind: "call", in: "Capped", workflow: "Spender" },
      broke: {
        in: "Capped",
        code: "export default (packet: Job, step: StepContext) => { packet.failed = String(step.error); }",
      },
    },
    [{ from: "spend", to: "broke", onError: "TokenBudgetError" }],
    {
      models: {
        fast: { model: "openai/test", baseUrl, temperature: 0.5, maxTokens: 99, fallback: "spare" },
        spare: { model: CLAUDE, baseUrl, fallback: "fast" },
      },
    },
  ),
);
const notes = (built) => activities(built).flatMap(({ kind, text }) => (kind === "notice" ? text : []));

describe("what the services refuse", () => {
  test("OpenAI's own address gets the Responses API, and another one chat completions", () => {
    // This only makes the client. Nothing is sent.
    const apiAt = (settings) => openai("any", settings).connect().model.provider;
    expect([apiAt({}), apiAt({ api: "responses" })]).toEqual(["openai.chat", "openai.responses"]);
    vi.stubEnv("OPENAI_BASE_URL", "");
    expect([apiAt({}), apiAt({ api: "chat" }), apiAt({ baseUrl })]).toEqual([
      "openai.responses",
      "openai.chat",
      "openai.chat",
    ]);
  });

  test("a current OpenAI model takes tools only in the Responses API (openai/openai-openapi#541)", async () => {
    const { Agent, OldAgent } = await program();
    await expect(OldAgent.Execute({ text: "Go" })).rejects.toThrow("Use /v1/responses");
    replies.push({ tool: "add", input: { a: 2 } }, "three");
    expect((await Agent.Execute({ text: "Go" })).answer).toBe("three");
    // Without `strict: false` its optional parameter would be required: developers.openai.com/api/docs/guides/function-calling
    expect(requests.at(-1)).toMatchObject({
      path: "/v1/responses",
      body: { store: false, include: ["reasoning.encrypted_content"], tools: [{ name: "add", strict: false }] },
    });
    expect(requests.at(-1).body.input.at(-1)).toMatchObject({ type: "function_call_output", output: "3" });
  });

  test("the samples name only the suggested models, and no retired one (developers.openai.com/api/docs/deprecations)", async () => {
    await expect((await program()).Retired.Execute({ text: "Hi" })).rejects.toThrow("shut down");
    const folder = join(installRoot, "samples");
    const named = readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".shapes"))
      .map((name) => parse(readFileSync(join(folder, name), "utf8")))
      .flatMap(({ shapes, settings }) =>
        modelSteps(shapes.values()).flatMap((step) => modelChain(step, settings.models)),
      )
      .map(({ settings }) => splitModel(settings.model));
    expect(named.length).toBeGreaterThan(2);
    for (const { provider, name } of named) expect(name).toBe(PROVIDERS[provider].example);
  });

  test("Ollama gets its tools without a format, and a repair with one (ollama/ollama#13750)", async () => {
    replies.push({ tool: "add", input: { a: 2 } }, "It is 3.", '{"score":3}');
    expect((await (await program()).Both.Execute({ text: "Go" })).answer).toEqual({ score: 3 });
    expect(requests.map(({ body }) => ["tools" in body, "response_format" in body])).toEqual([
      [true, false],
      [true, false],
      [false, true],
    ]);
    expect(requests[1].body.messages.at(-1)).toMatchObject({ role: "tool", content: "3" });
  });

  test("an opening assistant message is sent and kept (anthropics/anthropic-sdk-typescript#622)", async () => {
    replies.push("A");
    const greeting = { role: "assistant", content: "How can I help?" };
    const { chat } = await (await program()).Claude.Execute({ text: "a", chat: [greeting] });
    expect(sent()).toContain(greeting.content);
    expect(chat.map(({ content }) => content)).toEqual([greeting.content, "a", "A"]);
  });

  // Each provider's word for it is in the SDK's `map-…-finish-reason.ts` or `map-anthropic-stop-reason.ts`.
  test.each(Object.keys(EVERY_API))("%s: an answer that is cut off says so", async (name) => {
    const built = await program();
    replies.push(...["", '{"sco', "Half a"].map((text) => ({ text, isCutOff: true })));
    const cutOff = { name: "AnswerCutOffError", message: expect.stringContaining("maxTokens of 50") };
    await expect(built[name].Execute({ text: "Hi" })).rejects.toMatchObject(cutOff);
    await expect(built[`${name}Scored`].Execute({ text: "Hi" })).rejects.toMatchObject(cutOff);
    notes(built);
    expect((await built[name].Execute({ text: "Hi" })).answer).toBe("Half a");
    expect(notes(built)).toEqual([expect.stringContaining("cut off")]);
    replies.push({ text: "Half a", drop: "close" });
    await expect(built[name].Execute({ text: "Hi" })).rejects.toMatchObject({ name: "ModelError" });
  });
});

describe("settings", () => {
  const PNG = Buffer.from("\x89PNG\r\n\x1a\nrest", "latin1");
  const PDF = Buffer.from("%PDF-1.7 rest");

  test.each([
    ["Responses", { reasoning: { effort: "low" }, max_output_tokens: 50 }],
    ["Completions", { reasoning_effort: "low", max_completion_tokens: 50 }],
    ["Claude", { thinking: { type: "enabled", budget_tokens: 1024 } }],
    ["Gemini", { generationConfig: { thinkingConfig: { thinkingLevel: "low" }, maxOutputTokens: 50, topK: 3 } }],
    ["Llama", { reasoning_effort: "low", max_tokens: 50 }],
  ])("%s gets reasoning, an image and a PDF in its own form", async (name, expected) => {
    writeFileSync(join(bench.folder, "scan"), PDF);
    replies.push("Seen");
    const { chat } = await (await program())[name].Execute({ text: "Hi", files: [PNG, join(bench.folder, "scan")] });
    expect(requests[0].body).toMatchObject(expected);
    for (const part of ["image/png", PNG.toString("base64"), "application/pdf", PDF.toString("base64")])
      expect(JSON.stringify(requests[0].body)).toContain(part);
    expect(chat.map(({ content }) => content)).toEqual(["Hi", "Seen"]);
  });

  test("what is no image or PDF is not sent", async () => {
    const { Llama } = await program();
    writeFileSync(join(bench.folder, "secret.png"), "KEY=1");
    for (const [file, why] of [
      [join(bench.folder, "secret.png"), "not a PNG"],
      [join(bench.folder, "gone.png"), "no such file"],
      [bench.folder, "not a file"],
      [`${baseUrl}/a.png`, "not fetched"],
    ])
      await expect(Llama.Execute({ text: "Hi", files: [file] })).rejects.toThrow(why);
    expect(requests).toEqual([]);
  });

  test("sampling options and the provider's own are passed on", async () => {
    replies.push("ok");
    await (await program()).Tuned.Execute({ text: "Hi" });
    expect(requests[0].body).toMatchObject({
      top_p: 0.5,
      seed: 7,
      stop: ["END"],
      presence_penalty: 1,
      frequency_penalty: -1,
      min_p: 0.1,
    });
  });

  test("a fallback takes over in mid-conversation, and no tool runs twice", async () => {
    const built = await program();
    activities(built);
    replies.push(
      { tool: "add", input: { a: 2 } },
      { status: 400, message: "down" },
      { tool: "add", input: { a: 5 } },
      "done",
    );
    expect((await built.Named.Execute({ text: "Go" })).answer).toBe("done");
    expect(requests.map(({ path, body }) => [path, body.temperature, body.max_tokens])).toEqual([
      ...Array(2).fill(["/v1/chat/completions", 0.5, 9]),
      ...Array(2).fill(["/v1/messages", undefined, 9]),
    ]);
    expect(sent()).toMatch(/tool_result.*"3".*tool_result.*"6"/);
    expect(notes(built)).toEqual([`openai/test answered 400: down. ${CLAUDE} takes over.`]);
  });

  test("a fallback stands in for a missing key, and an error names every failure", async () => {
    vi.stubEnv("OPENAI_API_KEY", "");
    replies.push({ status: 400, message: "down" });
    await expect((await program()).Named.Execute({ text: "Go" })).rejects.toThrow(
      /Set OPENAI_API_KEY.* Then anthropic.*down/,
    );
  });

  test("a call in a reply that breaks off is not made, and the fallback starts afresh", async () => {
    const built = await program();
    activities(built);
    replies.push({ tool: "add", input: { a: 2 }, drop: "close" }, "done");
    expect((await built.Named.Execute({ text: "Go" })).answer).toBe("done");
    expect(activities(built).map(({ kind }) => kind)).not.toContain("tool-result");
    expect(sent()).not.toContain("tool_use");
  });
});

describe("writing", () => {
  test("a prompt in a file repeats a part for each item, and its preview agrees", async () => {
    const { Listed } = await program();
    const packets = [{ tags: ["a", "{{b}}"], chat: [{ role: "user", content: "" }] }, {}];
    replies.push("1", "2");
    for (const packet of packets) await Listed.Execute(structuredClone(packet));
    const expected = ["Tags:\n- a user/1\n- {{b}} user/5\nEnd", "Tags:\nEnd"];
    expect(requests.map(({ body }) => body.messages[0].content)).toEqual(expected);
    const previews = packets.map((packet) => fillPrompt({ code: LISTING }, packet).prompt);
    expect(previews.map((parts) => parts.map(({ text }) => text).join(""))).toEqual(expected);
  });

  test("a TypeScript type is a schema", async () => {
    const { Planned, Sized } = await program();
    const plan = { steps: ["a"], tree: { n: 1, next: { n: 2 } } };
    replies.push(
      '{"steps":["a"],"tree":{"n":1,"next":{}}}',
      JSON.stringify(plan),
      '{"answer":"huge"}',
      '{"answer":"large"}',
    );
    expect((await Planned.Execute({ text: "Hi" })).answer).toEqual(plan);
    expect((await Sized.Execute({ text: "Hi" })).answer).toBe("large");
    expect(requests[0].body.response_format.json_schema.schema).toMatchObject({
      properties: { steps: { description: "What to do." } },
      required: ["steps"],
    });
    expect(sent(1)).toContain("tree.next.n");
  });

  // `shutdown_date` is described at developers.openai.com/api/docs/deprecations.
  test.each([
    ["openai", { data: [{ id: "m", shutdown_date: "2027-01-14" }] }, "shuts down on 2027-01-14", "authorization"],
    ["anthropic", { data: [{ id: "m", display_name: "M" }] }, "M", "x-api-key"],
    [
      "google",
      {
        models: [
          { name: "models/m", displayName: "M", supportedGenerationMethods: ["generateContent"] },
          { name: "models/embedder" },
        ],
      },
      "M",
      "x-goog-api-key",
    ],
  ])("%s lists its models", async (provider, list, detail, header) => {
    replies.push(
      { status: 200, contentType: "application/json", body: JSON.stringify(list) },
      { status: 401, message: server.key },
    );
    expect(await offeredModels(provider, baseUrl, server.env)).toEqual([{ name: "m", detail }]);
    expect(requests[0].headers[header]).toContain(server.key);
    await expect(offeredModels(provider, baseUrl, server.env)).rejects.toThrow(
      /answered 401 when asked for its models\.$/,
    );
    await expect(offeredModels(provider, baseUrl, {})).rejects.toThrow("_API_KEY to see");
  });
});

describe("long conversations and cost", () => {
  test("older messages become a summary, which is not streamed as the answer", async () => {
    const built = await program();
    const packet = {};
    const say = (text) => built.Summed.Execute(Object.assign(packet, { text }));
    replies.push("A", "B", "C", { status: 400, message: "no" }, "gist", "D");
    for (const text of "abc") await say(text);
    await expect(say("d")).rejects.toThrow("400");
    expect(packet.chat).toHaveLength(6);
    activities(built);
    await say("d");
    expect(requests.at(-2).body.messages[1].content).toBe("user: a\n\nassistant: A\n\nuser: b\n\nassistant: B");
    expect(sent()).toMatch(/gist.*"c".*"C".*"d"/);
    expect(packet.chat.map(({ content }) => content)).toEqual([expect.stringMatching(/^Summary.*\ngist$/), ..."cCdD"]);
    expect(activities(built).flatMap(({ kind, text }) => (kind === "text" ? text : []))).toEqual(["D"]);
  });

  test("a budget counts the tokens of calls and sub-agents, starts anew each run, and can be caught", async () => {
    const { Capped } = await program();
    const shared = { tokens: 60 };
    replies.push({ tool: "Agent", input: { text: "Go" } }, { tool: "add", input: { a: 1 } }, "two", "cheap");
    expect((await Capped.Execute({ text: "Go" }, { budget: shared })).failed).toBe(
      "TokenBudgetError: The run has used 54 tokens, and its budget is 40.",
    );
    expect((await Capped.Execute({ text: "Go" }, { budget: shared })).answer).toBe("cheap");
    expect((await Capped.Execute({ text: "Go" }, { budget: shared })).failed).toContain(
      "72 tokens, and its budget is 60",
    );
    expect(requests).toHaveLength(4);
  });
});
