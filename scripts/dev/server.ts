// One address for the whole session, behind the same gate as the host's. Vite serves the page from its sources, and
// the page's socket is passed on to whichever host is running, so a restart is only a reconnection to the window.
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { join, relative, sep } from "node:path";
import { type Duplex, pipeline } from "node:stream";
import { parseArgs } from "node:util";
import open from "open";
import { createServer as createVite } from "vite";
import { Gate, PAGE_HEADERS } from "../../main/platform/gate.ts";
import { hasDisplay } from "../electron.mjs";
import { root } from "../setup.mjs";
import { RestartingHost } from "./restarting-host.ts";

const HOST_SOURCES = ["common", "main", "runtime"];

function isHostSource(path: string): boolean {
  const parts = relative(root, path).split(sep);
  return HOST_SOURCES.includes(parts[0] ?? "") && !parts.includes("testing") && !path.endsWith(".test.ts");
}

/** Repeats an admitted request for the socket to the host, under the host's own secret, and joins the two ends. */
function passOn({ headers }: IncomingMessage, page: Duplex, head: Buffer, address: URL): void {
  const fields = Object.entries({ ...headers, host: address.host, origin: address.origin });
  const lines = [`GET ${address.pathname}socket HTTP/1.1`, ...fields.map(([name, value]) => `${name}: ${value}`)];
  const upstream = connect(Number(address.port), address.hostname).setNoDelay();
  upstream.write(`${lines.join("\r\n")}\r\n\r\n`);
  upstream.write(head);
  pipeline(page, upstream, page, () => page.destroy());
}

const { values, positionals } = parseArgs({ options: { "no-window": { type: "boolean" } }, allowPositionals: true });
// npm runs scripts in the project's root, but file names are relative to where the user typed them.
const host = new RestartingHost(process.env.INIT_CWD ?? process.cwd(), positionals);
host.restart();

const gate = new Gate();
// It never listens: Vite hears only of the sockets that the gate lets through.
const updates = createServer();
const vite = await createVite({
  configFile: join(root, "vite.config.ts"),
  base: `/${gate.secret}/`,
  logLevel: "warn",
  server: { middlewareMode: true, ws: { server: updates }, cors: false },
});
vite.watcher.add(HOST_SOURCES.map((folder) => join(root, folder)));
vite.watcher.on("all", (_, path) => isHostSource(path) && host.restart());

const server = createServer((request, response) => {
  for (const [name, value] of Object.entries(PAGE_HEADERS)) response.setHeader(name, value);
  if (gate.admit(request) !== undefined) vite.middlewares(request, response);
  else gate.answerStranger(request, response);
});
server.on("upgrade", async (request, stream, head) => {
  stream.on("error", () => undefined);
  const path = gate.admit(request);
  const address = path === "/socket" ? await host.address : undefined;
  if (address) passOn(request, stream, head, address);
  else if (path?.startsWith("/?") || path === "/") updates.emit("upgrade", request, stream, head);
  else stream.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
});
await once(server.listen(0, "127.0.0.1"), "listening");
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
console.log(`${origin}/${gate.secret}/`);
if (!values["no-window"] && hasDisplay()) await open(origin + gate.issueTicket()).catch(() => undefined);
