// Packs the app as `npm run dist` does, over a text file in place of Electron, and runs what was packed with plain Node.
// So this tests what a package holds. It says nothing about Electron, or about the installers.
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { FuseState, SENTINEL } from "@electron/fuses/dist/constants.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { createBirpc } from "birpc";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { type HostApi, WIRE } from "../../common/protocol/api.ts";
import { patchOfDiagram } from "../../common/protocol/documents.ts";
import { installRoot } from "../../main/platform/install-paths.ts";
import { startModelServer } from "../../main/testing/model-server.ts";
import { PATIENTLY, startNode } from "../../main/testing/processes.ts";
import { lacksPython, pythonExecutable } from "../../main/testing/python.ts";
import { startRegistry } from "../../main/testing/registry.ts";
import { scratch, writeFiles } from "../../main/testing/scratch.ts";
import { diagramText, parse } from "../../main/testing/workbench.ts";
import { expectPage, readAtRunTime, run } from "./support.ts";

/** With a row of fuses for electron-builder to set: its version, its length, and each fuse's state. */
const PLACEHOLDER = `This is a placeholder, and not Electron.\n${SENTINEL}\x01\x0800000001`;

describe.runIf(process.platform === "linux")("the packed resources", () => {
  let folder: string;
  let unpacked: string;
  let cli: string;
  const sample = (name: string) => readFileSync(join(unpacked, `resources/app/samples/${name}.shapes`), "utf8");

  beforeAll(async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "packed-")));
    const [placeholder, output] = ["placeholder", "the package"].map((name) => join(folder, name));
    writeFiles(placeholder, { electron: PLACEHOLDER, "resources/placeholder.txt": "" });
    const options = ["--linux", "dir", `-c.electronDist=${placeholder}`, `-c.directories.output=${output}`];
    // Without `predist`, because other tests are using the build. Not from a copy: behind a link, npm lists too few packages.
    await run(installRoot, "npm", "run", "dist", "--ignore-scripts", "--", ...options);

    unpacked = join(output, process.arch === "x64" ? "linux-unpacked" : `linux-${process.arch}-unpacked`);
    cli = join(unpacked, "resources/app/dist/main/cli.js");
  }, 400_000);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  // electron-builder makes hard links if it sees VITEST. They touch the checkout's files, and so upset the cache's tests.
  test("are copies", () => {
    expect(statSync(cli).nlink).toBe(1);
  });

  /** Starts the packed host with no Node and no npm on its PATH, and connects as a window would. */
  async function startPackedHost(env: Record<string, string> = {}) {
    const cwd = scratch();
    const url = await startNode([cli, "open", "--no-window"], {
      cwd,
      env: { ...env, PATH: "", NODE_PATH: undefined, SHAPEWRIGHT_HOME: join(cwd, "home") },
    }).printed(/http\S+(?=\n)/);
    const socket = new WebSocket(`${url.replace("http", "ws")}socket`);
    onTestFinished(() => socket.terminate());
    await once(socket, "open");
    let [stdout, exit, runs] = ["", undefined, 0];
    const window = {
      output: (_run, chunks) => {
        for (const { stream, text } of chunks) if (stream !== "info") stdout += text;
      },
      exited: (_run, how) => {
        exit = how;
      },
      traced: () => undefined,
    };
    const host = createBirpc<HostApi>(window, {
      ...WIRE,
      post: (message) => socket.send(message),
      on: (receive) => socket.on("message", receive),
    });
    const buildAndRun = async (text: string) => {
      [stdout, exit] = ["", undefined];
      const name = `${++runs}.shapes`;
      await host.openDocument(name, { name, path: join(cwd, name), unsaved: false }, patchOfDiagram(parse(text)));
      const { started, diagnostics } = await host.run(name, { run: runs, args: [] });
      if (started) await expect.poll(() => exit, PATIENTLY).toBeDefined();
      return { diagnostics, status: exit?.code, stdout: stdout.replaceAll("\r\n", "\n") };
    };
    return { url, host, buildAndRun };
  }

  test("serve the app, report a type error, and run a sample", async () => {
    const { url, host, buildAndRun } = await startPackedHost();
    await expectPage(url);
    expect((await host.start()).samples[0].name).toBe("hello");
    // Both errors need declarations: Node's, and TypeScript's own.
    const wrong =
      'import { sep } from "node:path";\nexport const a: number = sep;\nexport const b: number = [1].join();';
    const typeError = (line) => ({
      line,
      message: expect.stringMatching(/'string' is not assignable to type 'number'/),
    });
    expect(await buildAndRun(diagramText({ app: wrong }))).toMatchObject({
      diagnostics: [typeError(2), typeError(3)],
      status: undefined,
    });
    expect(await buildAndRun(sample("hello"))).toEqual({ diagnostics: [], status: 0, stdout: "Hello, World!\n" });
  });

  test("give a program a real terminal", async () => {
    const { buildAndRun } = await startPackedHost();
    const app = "console.log(String([process.stdin.isTTY, process.stdout.isTTY]));";
    expect(await buildAndRun(diagramText({ app }))).toEqual({ diagnostics: [], status: 0, stdout: "true,true\n" });
  });

  test("check and run a model step", async () => {
    const server = await startModelServer([{ tool: "lookUp", input: { product: "pen" } }, "They cost 18."]);
    onTestFinished(server.close);
    const { buildAndRun } = await startPackedHost(server.env);
    expect(await buildAndRun(sample("agent"))).toEqual({ diagnostics: [], status: 0, stdout: "They cost 18.\n" });
  });

  test("install a diagram's packages with their own npm", async () => {
    const registry = await startRegistry();
    onTestFinished(registry.close);
    const { buildAndRun } = await startPackedHost(registry.env);
    const code = 'import { shout } from "only-esm";\nconsole.log(shout("packed"));';
    const text = JSON.stringify({ shapewright: 1, dependencies: { "only-esm": "1" }, shapes: { app: { code } } });
    expect(await buildAndRun(text)).toEqual({ diagnostics: [], status: 0, stdout: "packed!\n" });
  });

  test("run a program with the Node and the Python of the settings, and say what is wrong with them", async () => {
    const { host, buildAndRun } = await startPackedHost();
    const app = 'import { execSync } from "node:child_process";\nconsole.log(String(execSync("node -p 6*7")).trim());';
    const absent = join(scratch(), "absent");
    await host.savePreferences({ node: absent });
    await expect(buildAndRun(sample("hello"))).rejects.toThrow(`The Node chosen in Settings, ${absent}, is not there.`);
    await host.savePreferences({ node: process.execPath, python: pythonExecutable });
    expect(await buildAndRun(diagramText({ app }))).toEqual({ diagnostics: [], status: 0, stdout: "42\n" });
    const checks = Object.fromEntries((await host.examine()).checks.map((check) => [check.id, check]));
    for (const id of [
      "node",
      "page",
      "typescript",
      "pyright",
      "pictures",
      "terminal",
      "npm",
      ...(lacksPython ? [] : ["python"]),
    ])
      expect(checks[id]).toMatchObject({ status: "ok" });
  });

  test("run linked files, a worker thread and a native add-on, and export them as a project", async () => {
    const cwd = scratch({
      "a.shapes": diagramText({ app: { file: "app.ts" } }),
      "app.ts": `import { Worker } from "node:worker_threads";
        new Worker(new URL("./worker.ts", import.meta.url)).on("message", console.log);`,
      "worker.ts": `import { parentPort } from "node:worker_threads";
        import Database from "libsql";
        parentPort?.postMessage(String(new Database(":memory:").prepare("SELECT 6 * 7").raw().get()));`,
    });
    symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"));
    const packed = (...args: string[]) => startNode([cli, ...args], { cwd, env: { PATH: "" } }).finished;
    expect(await packed("run", "a.shapes")).toEqual({ status: 0, stdout: "42\n", stderr: "" });
    expect(await packed("export", "a.shapes", "--out", "out")).toMatchObject({ status: 0 });
    expect(existsSync(join(cwd, "out/build.mjs"))).toBe(true);
  });

  test("give an agent its guide", async () => {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(new StdioClientTransport({ command: process.execPath, args: [cli, "mcp"], cwd: scratch() }));
    onTestFinished(() => client.close());
    expect((await client.callTool({ name: "guide", arguments: {} })).content[0].text).toMatch(/^# /);
  });

  test("hold every package and file that the app reads, and the fuses are set", async () => {
    const app = join(unpacked, "resources/app");
    const { main, dependencies } = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
    const needed = [main, "icons/icon.png", ...Object.keys(dependencies).map((name) => `node_modules/${name}`)];
    needed.push(...readAtRunTime());
    expect(needed.filter((path) => !existsSync(join(app, path)))).toEqual([]);
    expect(await getCurrentFuseWire(join(unpacked, "shapewright"))).toMatchObject({
      [FuseV1Options.RunAsNode]: FuseState.ENABLE,
      [FuseV1Options.EnableNodeCliInspectArguments]: FuseState.ENABLE,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: FuseState.DISABLE,
    });
  });
});
