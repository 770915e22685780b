import { describe, expect, test } from "vitest";
import { PATIENTLY } from "../testing/processes.ts";
import { modelBench, once } from "./testing/model-bench.ts";

const { server, replies, requests, load, sent, activities } = await modelBench();

describe.each(["openai", "anthropic", "ollama"])("%s", (provider) => {
  const model = `${provider}/${provider === "anthropic" ? "claude-haiku-4-5" : "test"}`;
  const program = once(() =>
    load(
      {
        Plain: { model, system: "Be {{packet.user?.name}}.", temperature: 0.5, maxTokens: 99 },
        Scored: { model, schema: "Verdict" },
        Agent: { model, tools: ["add", "find", "Shout"], maxSteps: 6 },
        Retried: { model, retry: { attempts: 2 } },
      },
      {
        Shout: { kind: "workflow", packet: "Job" },
        shout: { in: "Shout", code: "export default (packet: Job) => { packet.text = packet.text?.toUpperCase(); }" },
      },
    ),
  );

  test("an answer streams into the packet, with its token counts", async () => {
    const built = await program();
    let release = () => undefined;
    replies.push({
      text: " Hello, Ada!\n",
      pauseUntil: new Promise((resolve) => {
        release = resolve;
      }),
    });
    const run = built.Plain.Execute({ text: "Hi", user: { name: "kind" } });
    await expect.poll(() => built.events.filter(({ type }) => type === "model").length, PATIENTLY).toBe(4);
    release();
    expect((await run).answer).toBe("Hello, Ada!");
    expect(activities(built).at(-1)).toEqual({ kind: "usage", inputTokens: 11, outputTokens: 7 });
    expect(requests[0].body).toMatchObject({ stream: true, temperature: 0.5, max_tokens: 99 });
    expect(JSON.stringify(requests[0].body)).toContain("Be kind.");
    expect(JSON.stringify(requests[0].headers).includes(server.key)).toBe(provider !== "ollama");
  });

  test("a 429 is tried again after Retry-After", async () => {
    // Longer than the client would wait by itself, so only a lower bound is needed.
    replies.push({ status: 429, message: "slow down", headers: { "retry-after": "2.4" } }, "ok");
    expect((await (await program()).Plain.Execute({ text: "Hi" })).answer).toBe("ok");
    expect(requests[1].time - requests[0].time).toBeGreaterThan(2300);
  });

  test("a malformed answer is sent back twice, and then fails", async () => {
    const { Scored } = await program();
    replies.push("Sure! {", '{"score":9}', '```json\n{"score":4}\n```', "a", "b", '{"score":"high"}');
    expect((await Scored.Execute({ text: "Rate" })).answer).toEqual({ score: 4 });
    expect([sent(1), sent(2)]).toEqual([
      expect.stringContaining("not JSON"),
      expect.stringContaining("score: Too big"),
    ]);
    await expect(Scored.Execute({ text: "Rate" })).rejects.toMatchObject({
      name: "InvalidAnswerError",
      message: expect.stringContaining("score: Invalid input"),
    });
    expect(requests).toHaveLength(6);
  });

  test.each(["reset", "close", "garbage"])("a stream that ends in %s is an error, and retry applies", async (drop) => {
    const { Plain, Retried } = await program();
    replies.push({ text: "half an ans", drop }, { text: "half", drop }, "whole");
    const packet = { text: "Hi" };
    await expect(Plain.Execute(packet)).rejects.toMatchObject({
      name: "ModelError",
      message: expect.stringContaining(model),
    });
    expect(packet).toEqual({ text: "Hi" });
    expect((await Retried.Execute(packet)).answer).toBe("whole");
  });

  test("an agent calls functions and a workflow, and hears of their failures", async () => {
    const built = await program();
    activities(built);
    replies.push(
      { tool: "add", input: { b: 3, a: 2 } },
      { tool: "add", input: { a: "two" } },
      { tool: "find", input: { shelf: "low", words: [] } },
      { tool: "Shout", input: { text: "hey" } },
      "done",
    );
    expect((await built.Agent.Execute({ text: "Go" })).answer).toBe("done");
    expect(
      activities(built)
        .filter(({ kind }) => kind === "tool-result")
        .map(({ failed, output }) => [failed, output]),
    ).toEqual([
      [false, "5"],
      [true, expect.stringContaining("expected number")],
      [true, "locked"],
      [false, '{"text":"HEY"}'],
    ]);
    expect(sent()).toMatch(/"5".*locked.*HEY/);
    const [add, find] = requests[0].body.tools.map(
      (tool) => tool.function ?? { ...tool, parameters: tool.input_schema },
    );
    expect(add).toMatchObject({ description: "Adds two numbers.", parameters: { required: ["a"] } });
    expect(find.parameters.properties).toEqual({
      shelf: { type: "string", enum: expect.arrayContaining(["top", "low"]), description: "Where to look." },
      words: { type: "array", items: { type: "string" } },
    });
  });

  test("a reply that is no stream, or a refusal in a form of its own, is named", async () => {
    const { Plain } = await program();
    replies.push(
      { status: 200, contentType: "text/html", body: "<p>Sign in</p>" },
      { status: 400, contentType: "application/json", body: '{"detail":"too long"}' },
    );
    await expect(Plain.Execute({ text: "Hi" })).rejects.toThrow("answered with text/html, not with a stream");
    await expect(Plain.Execute({ text: "Hi" })).rejects.toThrow('answered 400: {"detail":"too long"}');
  });

  test("an agent stops at maxSteps", async () => {
    replies.push(...Array(9).fill({ tool: "add", input: { a: 1 } }));
    await expect((await program()).Agent.Execute({ text: "Go" })).rejects.toMatchObject({ name: "TooManyStepsError" });
    expect(requests).toHaveLength(6);
  });
});
