import { expect, onTestFinished, test, vi } from "vitest";
import { retry, stepContext } from "../steps.ts";
import { startSchedules } from "./cron.ts";
import { exposureFault } from "./node.ts";
import { createService } from "./service.ts";
import type { Entry, ServiceOptions, TriggerOutline } from "./types.ts";

const ROUTE = { id: "go", label: "Go", kind: "http", method: "POST", path: "/go/:id" } as const;
const ASYNC = { prefer: "wait=5, respond-async" };

function serviceOf(entry: Entry, options: ServiceOptions = {}, triggers: TriggerOutline[] = [ROUTE]) {
  const code = { ...entry, triggers: Object.fromEntries(triggers.map(({ id }) => [id, entry])) };
  const workflows = [{ id: "flow", name: "Flow", schema: {}, isAsync: true, triggers, code }];
  const service = createService({ title: "test", workflows }, options);
  const send = async (route: string, headers = {}, body?: string) => {
    const [method, path] = route.split(" ");
    const response = await service.fetch(new Request(`http://service.test${path}`, { method, headers, body }));
    const text = await response.text();
    const { status, headers: own } = response;
    return { status, text, at: own.get("location"), ...(text.startsWith("{") && { body: JSON.parse(text) }) };
  };
  return { service, send };
}

/** Runs that last until they are released or cancelled. */
function held() {
  const started = new Map<string, () => void>();
  const Execute = (packet, { signal }) =>
    new Promise((resolve, reject) => {
      started.set(packet.id, () => resolve(packet));
      signal.addEventListener("abort", () => reject(signal.reason));
    });
  return { started, Execute };
}

test("runs queue in order up to a limit, can be cancelled anywhere, and are forgotten oldest first", async () => {
  const { started, Execute } = held();
  const { send } = serviceOf({ Execute }, { maxRuns: 1, maxQueue: 2, keepRuns: 2 });
  const [a, b, c] = [await send("POST /go/a", ASYNC), await send("POST /go/b", ASYNC), await send("POST /go/c", ASYNC)];
  expect(await send("POST /go/d")).toMatchObject({ status: 429, body: { error: { code: "too-busy" } } });
  expect((await send(`DELETE ${b.at}`)).body.status).toBe("cancelled");
  expect((await send(`DELETE ${a.at}`)).body.status).toBe("cancelled");
  await vi.waitFor(() => expect([...started.keys()]).toEqual(["a", "c"]));
  expect((await send(`GET ${c.at}`)).body).toMatchObject({ status: "running", packet: { id: "c" }, approvals: [] });
  started.get("c")?.();
  await vi.waitFor(async () => expect((await send(`GET ${c.at}`)).body.status).toBe("succeeded"));
  expect([(await send(`GET ${a.at}`)).status, (await send(`GET ${b.at}`)).status]).toEqual([200, 404]);
  expect((await send("GET /runs")).status).toBe(403);
});

test("a stop refuses new runs, lets one finish, and cancels the other when the grace is cut short", async () => {
  const { started, Execute } = held();
  const { send, service } = serviceOf({ Execute });
  const [quick, slow] = [send("POST /go/quick"), send("POST /go/slow")];
  await vi.waitFor(() => expect(started.size).toBe(2));
  const stopped = service.stop(600_000);
  expect([(await send("POST /go/late")).status, (await send("GET /health")).status]).toEqual([503, 503]);
  started.get("quick")?.();
  expect((await quick).status).toBe(200);
  await Promise.all([service.stop(0), stopped]);
  expect((await slow).body.error.code).toBe("shutting-down");
});

test("approvals are answered one by one, and only while they wait", async () => {
  const Execute = (_, { approve, signal }) =>
    Promise.all(["One", "Two"].map((step) => approve({ step, message: "?", signal })));
  const { send } = serviceOf({ Execute }, { basePath: "/api" });
  const { at, status } = await send("POST /api/go/1");
  expect([status, at]).toEqual([202, expect.stringMatching(/^\/api\/runs\/./)]);
  const answer = (body: object) => send(`POST ${at}/answer`, {}, JSON.stringify(body));
  expect((await answer({ id: 2, approved: "yes" })).body.error.field).toBe("approved");
  expect((await answer({ id: 2, approved: true })).body).toMatchObject({ status: "waiting", approvals: [{ id: 1 }] });
  expect((await answer({ id: 2, approved: false })).status).toBe(404);
  await answer({ id: 1, approved: false });
  expect((await send(`GET ${at}`)).body).toMatchObject({ status: "succeeded", packet: [false, true] });
});

test("a stranger gets a public trigger's answer, but neither its events nor its run", async () => {
  const { send } = serviceOf({ Execute: (packet) => packet }, { token: "secret" }, [{ ...ROUTE, public: true }]);
  const events = { accept: "text/event-stream" };
  expect((await send("POST /go/1", events)).body).toEqual({ id: "1" });
  expect((await send("POST /go/1", { ...events, authorization: "bearer secret" })).text).toMatch(/^event: result/);
  const { at } = await send("POST /go/1", ASYNC);
  for (const authorization of ["", "secret", "Bearer ", "Bearer secretsecret"])
    expect((await send(`GET ${at}`, { authorization })).status).toBe(401);
  const hosts = ["127.0.0.1", "::1", "localhost", "0.0.0.0", "127.0.0.1.example"];
  expect(hosts.filter((host) => exposureFault(host, false))).toEqual(hosts.slice(3));
});

test("a trigger's code reads a form and answers with a page, and its errors show no stack", async () => {
  const logged = vi.spyOn(console, "error").mockReturnValue();
  onTestFinished(() => logged.mockRestore());
  const { send } = serviceOf({
    Execute: (packet) => packet,
    toPacket: async (request, params) => ({ ...params, name: (await request.formData()).get("name") }),
    toResponse: ({ id, name }) => new Response(`<p>${id} ${name.trim()}</p>`, { status: 201 }),
  });
  const form = { "content-type": "application/x-www-form-urlencoded" };
  expect(await send("POST /go/a%20b", form, "name=Ada")).toMatchObject({ status: 201, text: "<p>a b Ada</p>" });
  const faults = [await send("POST /go/1", {}, "{}"), await send("POST /go/1", form, "x=1"), await send("GET /go/1")];
  expect(faults.map(({ status }) => status)).toEqual([400, 500, 405]);
  expect(faults.map(({ text }) => text).join()).not.toMatch(/\bat |\.ts/);
});

test.each([
  ["30 2 * * *", "2030-03-30T23:00Z", ["03-31T01:00"]],
  ["30 2 * * *", "2030-10-26T23:00Z", ["10-27T00:30"]],
  ["30 * * * *", "2030-10-26T23:00Z", ["10-26T23:30", "10-27T00:30", "10-27T01:30", "10-27T02:30"]],
])("%s in Paris, as the clocks change after %s", async (cron, now, expected) => {
  vi.useFakeTimers({ now: new Date(now) });
  onTestFinished(() => void vi.useRealTimers());
  const times: string[] = [];
  const Execute = () => times.push(new Date().toISOString().slice(5, 16));
  const trigger = { id: "tick", label: "Tick", kind: "cron", cron, timeZone: "Europe/Paris" } as const;
  onTestFinished(startSchedules(serviceOf({ Execute }, {}, [trigger]).service));
  await vi.advanceTimersByTimeAsync(4 * 3_600_000);
  expect(times).toEqual(expected);
});

test("jitter spreads each wait between its half and its whole", async () => {
  const waits: number[] = [];
  const timer = (ms: number, ring: () => void) => {
    waits.push(ms);
    ring();
    return () => undefined;
  };
  const failing = retry(
    { attempts: 60, delayMs: 1000, jitter: true },
    stepContext(),
    () => Promise.reject("no"),
    timer,
  );
  await expect(failing).rejects.toBe("no");
  expect(waits.filter((ms) => ms >= 500 && ms <= 1000)).toHaveLength(59);
  expect(new Set(waits).size).toBeGreaterThan(1);
});

test("a question that asks for a choice or for text takes nothing else", async () => {
  const questions = [{ wants: "choice", choices: ["S", "L"] }, { wants: "text" }, { wants: "text" }, {}];
  const Execute = (_, { approve, signal }) =>
    Promise.all(questions.map((question) => approve({ step: "Ask", message: "?", signal, ...question })));
  const { send } = serviceOf({ Execute });
  const { at } = await send("POST /go/1");
  expect((await send(`GET ${at}`)).body.approvals).toMatchObject(questions);
  const answer = (id, text, approved = true) =>
    send(`POST ${at}/answer`, {}, JSON.stringify({ id, approved, answer: text }));
  for (const [id, text] of [[1, "M"], [1], [2], [2, 5], [4, "no"]])
    expect(await answer(id, text)).toMatchObject({ status: 400, body: { error: { field: "answer" } } });
  for (const given of [[1, "L"], [2, ""], [3, "ignored", false], [4]]) await answer(...given);
  expect((await send(`GET ${at}`)).body.packet).toEqual(["L", "", false, true]);
});
