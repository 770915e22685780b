import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Browser, Page } from "@playwright/test";
import { CLI } from "../support/launch.ts";
import { expect, test } from "../support/test.ts";
import type { User } from "../support/user.ts";
import { canonical, modulesDiagram } from "./diagrams.ts";
import { alternate, median, PEERS, report, writeFiles } from "./measure.ts";
import { closeIn, locate, settled } from "./window.ts";

/** The time from the next key press until an expression holds in the page and a frame has been drawn. */
async function timeKey(user: User, key: string, condition: string): Promise<number> {
  await user.page.evaluate(`void (globalThis.measured = new Promise((done) => addEventListener("keydown", ({ timeStamp }) => {
    const look = () => (${condition}) ? requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp))) : setTimeout(look, 2);
    look();
  }, { once: true, capture: true })))`);
  await user.press(key);
  return user.page.evaluate("measured");
}

test("open and save", async ({ start, folder, read }) => {
  const texts = [modulesDiagram(10_000), modulesDiagram(1000)];
  const rounds: Record<string, number>[][] = [];
  for (let round = 0; round < 3; round++) {
    rounds.push([]);
    for (const [side, text] of texts.entries()) {
      const env = { SHAPEWRIGHT_HOME: join(folder, `home-${round}-${side}`) };
      const user = await start({ "a.shapes": text }, { files: [], env });
      const session = await user.page.context().newCDPSession(user.page);
      const heap = async () => {
        await session.send("HeapProfiler.collectGarbage");
        return (await session.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
      };
      await user.press("Mod+O");
      await user.page.getByRole("dialog").getByLabel("File name").fill("a.shapes");
      const open = await timeKey(user, "Enter", 'locateShape("s0")');
      await settled(user);
      const opened = await heap();

      await closeIn(user, "s0");
      const { x, y } = await locate(user, "s0");
      await user.click({ x: x + 80, y: y + 16 });
      await user.press("ArrowDown");
      await expect(user.page).toHaveTitle(/^●/);
      const save = await timeKey(user, "Mod+S", '!document.title.startsWith("●")');
      const saved = (await session.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
      const lines = text.split("\n");
      expect(
        read("a.shapes")
          .split("\n")
          .filter((line, index) => line !== lines[index]),
      ).toHaveLength(1);
      rounds[round].push({
        "Open: time": open,
        "Open: the window's heap": opened,
        "Save: time": save,
        "Save: the window's heap, with its garbage": saved,
      });
      await user.end();
    }
  }
  for (const name of Object.keys(rounds[0][0])) {
    const [ours, baseline] = [0, 1].map((side) => median(rounds.map((round) => round[side][name])));
    const unit = name.endsWith("time") ? "ms" : "MiB";
    report({
      work: name.replace(":", " in the app, 10,000 shapes:"),
      ours,
      baseline,
      unit,
      against: "a tenth of it",
      atMost: 12,
    });
  }
});

/** From starting a server until `use` is done with its page, in a fresh profile of a browser that is already running. */
async function timeStart(browser: Browser, args: string[], home: string, use: (page: Page) => Promise<unknown>) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const begun = performance.now();
  const server = spawn(process.execPath, args, {
    env: { ...process.env, PORT: "0", FORCE_COLOR: "0", SHAPEWRIGHT_HOME: home },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    for await (const line of createInterface(server.stdout)) {
      const url = /http:\/\/127\.0\.0\.1:\S+/.exec(line)?.[0];
      if (!url) continue;
      await page.goto(url, { waitUntil: "commit" });
      await use(page);
      return performance.now() - begun;
    }
    throw new Error(`${args[0]} ended without an address.`);
  } finally {
    await page.close();
    if (server.kill()) await once(server, "exit");
  }
}

const NODE_RED_SETTINGS = {
  uiHost: "127.0.0.1",
  uiPort: 0,
  flowFile: "flows.json",
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { palette: { allowInstall: false } },
  editorTheme: { tours: false, palette: { catalogues: [] } },
};

test("start", async ({ chromium, folder }) => {
  const browser = await chromium();
  const ten = [...Array(10).keys()];
  const flows = ten.map((n) => ({
    id: `s${n}`,
    z: "tab",
    type: "function",
    func: "return msg;",
    outputs: 1,
    x: 120,
    y: 40 + 50 * n,
    wires: [n < 9 ? [`s${n + 1}`] : []],
  }));
  const steps = ten.map((n) => [
    `s${n}`,
    { in: "flow", at: [24, 48 + 112 * n, 176, 80], code: `export function step${n}(packet: object) {}` },
  ]);
  const shapes = { flow: { kind: "workflow", at: [0, 0, 224, 1168] }, ...Object.fromEntries(steps) };
  writeFiles(folder, {
    "a.shapes": canonical(
      shapes,
      ten.slice(1).map((n) => `s${n - 1}>s${n}`),
    ),
  });
  const [ours, baseline] = await alternate(
    7,
    (round) =>
      timeStart(
        browser,
        [CLI, "open", "--no-window", join(folder, "a.shapes")],
        join(folder, `home${round}`),
        async (page) => {
          const { x, y, width, height } = await (
            await page.waitForFunction(() => globalThis.locateShape?.("s0"))
          ).jsonValue();
          await page.mouse.click(x + width / 2, y + height / 2);
          await page.waitForFunction(() =>
            document.querySelector(".canvas-area [aria-live]")?.textContent.includes("s0"),
          );
        },
      ),
    (round) => {
      const home = join(folder, `red${round}`);
      writeFiles(home, {
        "settings.js": `module.exports = ${JSON.stringify(NODE_RED_SETTINGS)};`,
        "flows.json": JSON.stringify([{ id: "tab", type: "tab" }, ...flows]),
      });
      const args = [join(PEERS, "node_modules/node-red/red.js"), "--userDir", home, "--no-telemetry"];
      return timeStart(browser, args, home, (page) =>
        page.waitForFunction(() => document.querySelectorAll(".red-ui-flow-node-group").length === 10),
      );
    },
  );
  report({
    work: "`open` to a click that selects a shape",
    ours,
    baseline,
    against: "Node-RED's start to its editor",
    atMost: 0.5,
  });
});
