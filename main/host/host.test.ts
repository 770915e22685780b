import { once } from "node:events";
import { type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { WebSocket } from "ws";
import { scratch } from "../testing/scratch.ts";
import { type Host, startHost } from "./host.ts";

// A renderer folder of our own, so that the tests need no build and have a file just outside it.
const paths = vi.hoisted(() => ({ rendererFolder: "" }));
vi.mock(import("../platform/install-paths.ts"), async (original) => ({
  ...(await original()),
  get rendererFolder() {
    return paths.rendererFolder;
  },
}));

type Headers = Record<string, string>;

let host: Host;
let port: string;
/** `/SECRET/` */
let base: string;

beforeEach(async () => {
  const folder = scratch({ "app/index.html": "the app", "private.txt": "private", "app-other/private.txt": "private" });
  paths.rendererFolder = join(folder, "app");
  host = await startHost({ home: join(folder, "home"), folder });
  ({ port, pathname: base } = new URL(host.url));
});
afterEach(() => host.close());

/** Sends the path as it is; `fetch` would tidy it, and would not set Host. */
async function get(
  path: string,
  headers: Headers = {},
): Promise<{ status?: number; body: string; headers: IncomingHttpHeaders }> {
  const sent = request({ host: "127.0.0.1", port, path, headers, agent: false }).end();
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  return { status: response.statusCode, body: await text(response), headers: response.headers };
}

/** The status with which a WebSocket handshake is answered. */
function handshake(path: string, headers: Headers = {}): Promise<number | undefined> {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers }).on("error", reject);
    const answered = (status: number | undefined): void => {
      resolve(status);
      socket.terminate();
    };
    socket.on("open", () => answered(101));
    socket.on("unexpected-response", (_request, response) => answered(response.statusCode));
  });
}

test("the app is served on 127.0.0.1, and its address is never sent on as a referrer", async () => {
  expect(host.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(await get(base)).toMatchObject({
    status: 200,
    body: "the app",
    headers: { "referrer-policy": "no-referrer" },
  });
});

describe.each([
  { kind: "a page", last: "index.html", passed: 200, send: async (p: string, h?: Headers) => (await get(p, h)).status },
  { kind: "a WebSocket", last: "socket", passed: 101, send: handshake },
])("a request for $kind", ({ last, passed, send }) => {
  test.each(["127.0.0.1", "localhost"])("passes with the secret, from %s", async (name) => {
    expect(await send(base + last, { Host: `${name}:${port}`, Origin: `http://${name}:${port}` })).toBe(passed);
  });

  test("is refused without the secret, or with a wrong one", async () => {
    const secret = base.slice(1, -1);
    const wrong = ["", "x".repeat(secret.length), secret.slice(0, -1), `${secret}x`, `x/${secret}`];
    for (const path of ["/", `/${last}`, `/${last}?${secret}`, ...wrong.map((first) => `/${first}/${last}`)])
      expect([path, await send(path)]).toEqual([path, 403]);
  });

  test.each([
    ["Origin", "http://other.invalid"],
    ["Origin", "null"],
    ["Origin", "http://127.0.0.1:1"],
    ["Origin", "http://127.0.0.1:PORT.other.invalid"],
    ["Host", "other.invalid:PORT"],
    ["Host", "127.0.0.1.other.invalid:PORT"],
    ["Host", "127.0.0.1:1"],
  ])("is refused with %s: %s", async (name, value) => {
    expect(await send(base + last, { [name]: value.replace("PORT", port) })).toBe(403);
  });

  test("is refused when a foreign Host and Origin agree, as after DNS rebinding", async () => {
    expect(await send(base + last, { Host: `other.invalid:${port}`, Origin: `http://other.invalid:${port}` })).toBe(
      403,
    );
  });
});

test("each launch has a secret of its own", async () => {
  const other = await startHost({ home: scratch() });
  await other.close();
  expect((await get(new URL(other.url).pathname)).status).toBe(403);
});

test("a ticket leads to the app once, and a refused request does not use it up", async () => {
  const ticket = new URL(host.oneTimeUrl()).pathname;
  expect(ticket).not.toContain(base.slice(1, -1));
  expect((await get(ticket, { Origin: "http://other.invalid" })).status).toBe(403);
  expect(await handshake(`${ticket}/socket`)).toBe(403);
  expect(await get(ticket)).toMatchObject({ status: 302, headers: { location: base } });
  expect((await get(ticket)).status).toBe(403);
});

test.each([
  "../private.txt",
  "%2e%2e/private.txt",
  "..%2fprivate.txt",
  "..%5cprivate.txt",
  "/../private.txt",
  "../app-other/private.txt",
  "index.html%00",
  "%",
])("%s finds nothing, and the host carries on", async (path) => {
  expect(await get(base + path)).toMatchObject({ status: 404, body: expect.not.stringContaining("private") });
  expect((await get(base)).status).toBe(200);
});

test("a message that is no call closes its own socket only", async () => {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${base}socket`);
  await once(socket, "open");
  socket.send("{");
  await once(socket, "close");
  expect(await handshake(`${base}socket`)).toBe(101);
});
