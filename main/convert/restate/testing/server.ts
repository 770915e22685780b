// The real Restate server. It tries an outside connection as it starts, so it and its workers live in a network
// namespace that has only loopback, and tests reach it through its Unix sockets.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, vi } from "vitest";
import { installRoot } from "../../../platform/install-paths.ts";
import { PATIENTLY } from "../../../testing/processes.ts";

export const RESTATE_PACKAGES = join(installRoot, ".restate/node_modules");
const BINARY = join(RESTATE_PACKAGES, `@restatedev/restate-server-linux-${process.arch}/bin/restate-server`);
const isRoot = process.getuid?.() === 0;
const UNSHARE = isRoot ? "-n" : "-rn";

/** Why the server cannot run here. Under CI, only a machine that cannot make a namespace is excused. */
export function whyNoServer(): string | undefined {
  if (process.platform !== "linux") return "network namespaces need Linux";
  const { status, stderr, error } = spawnSync("unshare", [UNSHARE, "true"], { encoding: "utf8" });
  if (!error && status !== 0) return `this machine cannot make a network namespace (${stderr.trim()})`;
  const missing = error
    ? "`unshare` is not installed"
    : !existsSync(BINARY) && "Restate is not installed; `node scripts/install-restate.mjs` installs it";
  if (missing && process.env.CI) throw new Error(`Restate's tests must run under CI, but ${missing}.`);
  return missing || undefined;
}

export interface Answer {
  readonly status?: number;
  readonly body: unknown;
}

export interface Process {
  readonly child: ChildProcess;
  output(): string;
  kill(): Promise<void>;
}

export class Restate {
  private readonly folder = mkdtempSync(join(tmpdir(), "restate-"));
  private readonly processes: Process[] = [];
  private readonly server: Process;
  private runs = 0;

  constructor() {
    const script = 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"';
    const options = ["--base-dir", this.folder, "--node-name", "n", "--default-num-partitions", "1", "--no-logo"];
    this.server = this.start("unshare", [UNSHARE, "sh", "-c", script, "sh", BINARY, ...options], {
      RESTATE_BIND_IP: "127.0.0.1",
      RESTATE_DISABLE_TELEMETRY: "true",
      RESTATE_LOG_FILTER: "error",
      RESTATE_DEFAULT_RETRY_POLICY__INITIAL_INTERVAL: "50ms",
      RESTATE_DEFAULT_RETRY_POLICY__MAX_INTERVAL: "200ms",
      RESTATE_DEFAULT_RETRY_POLICY__MAX_ATTEMPTS: "1000",
      RESTATE_BIFROST__LOCAL__ROCKSDB_DISABLE_WAL_FSYNC: "true",
      RESTATE_LOG_SERVER__ROCKSDB_DISABLE_WAL_FSYNC: "true",
    });
  }

  /** Starts an exported project's build, and waits until it listens. */
  async startWorker(project: string, env: NodeJS.ProcessEnv): Promise<Process> {
    await vi.waitFor(
      async () => expect((await this.admin("GET", "/health")).status, this.server.output()).toBe(200),
      PATIENTLY,
    );
    const enter = ["-t", String(this.server.child.pid), "-n", ...(isRoot ? [] : ["-U", "--preserve-credentials"])];
    const worker = this.start("nsenter", [...enter, process.execPath, join(project, "dist/main.mjs")], {
      RESTATE_LOGGING: "WARN",
      HOST: undefined,
      ...env,
    });
    await vi.waitFor(() => expect(worker.output()).toContain(` on http://127.0.0.1:${env.PORT}`), PATIENTLY);
    return worker;
  }

  async register(port: string): Promise<void> {
    const registration = () => this.admin("POST", "/deployments", { uri: `http://127.0.0.1:${port}` });
    await vi.waitFor(async () => expect((await registration()).body).toHaveProperty("services"), PATIENTLY);
  }

  /** Makes the server stop a workflow's runs whenever they wait, so that each step is followed by a replay. */
  async alwaysReplay(workflow: string): Promise<void> {
    expect(await this.admin("PATCH", `/services/${workflow}`, { inactivity_timeout: "0s" })).toMatchObject({
      status: 200,
    });
  }

  run(workflow: string, packet: unknown, id = `run${++this.runs}`): Promise<Answer> {
    return this.ingress(`/${workflow}/${id}/run`, packet);
  }

  ingress(path: string, body?: unknown): Promise<Answer> {
    return this.send("ingress", "POST", path, body);
  }

  admin(method: string, path: string, body?: unknown): Promise<Answer> {
    return this.send("admin", method, path, body);
  }

  async query<Row>(query: string): Promise<Row[]> {
    const { status, body } = await this.admin("POST", "/query", { query });
    expect(status, JSON.stringify(body)).toBe(200);
    return (body as { rows: Row[] }).rows;
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map(({ kill }) => kill()));
    rmSync(this.folder, { recursive: true, force: true });
  }

  private start(command: string, args: readonly string[], env: NodeJS.ProcessEnv): Process {
    const child = spawn(command, args, { env: { ...process.env, ...env } });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    const closed = once(child, "close");
    const kill = async (): Promise<void> => {
      child.kill("SIGKILL");
      await closed;
    };
    const started = { child, output: () => output, kill };
    this.processes.push(started);
    return started;
  }

  private async send(socket: string, method: string, path: string, body: unknown): Promise<Answer> {
    const headers = { accept: "application/json", ...(body !== undefined && { "content-type": "application/json" }) };
    const sent = request({ socketPath: join(this.folder, "n", `${socket}.sock`), method, path, headers, agent: false });
    const [response] = await once(sent.end(JSON.stringify(body)), "response");
    const answer = await text(response);
    return { status: response.statusCode, body: /^[[{]/.test(answer) ? JSON.parse(answer) : answer };
  }
}
