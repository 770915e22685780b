import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Browser, test as base, expect } from "@playwright/test";
import { type Launch, launch, ROOT, type Running } from "./launch.ts";
import { User } from "./user.ts";

export { expect };

export function sample(name: string) {
  return readFileSync(join(ROOT, "samples", `${name}.shapes`), "utf8");
}

/** `.shapes` text. A link `"a>b"` is a plain connector. */
export function shapesText(shapes: Record<string, object>, links: (string | object)[] = []) {
  const connectors = links.map((link) =>
    typeof link === "string" ? { from: link.split(">")[0], to: link.split(">")[1] } : link,
  );
  return `shapewright: 1\nshapes: ${JSON.stringify(shapes)}\nconnectors: ${JSON.stringify(connectors)}\n`;
}

interface Fixtures {
  folder: string;
  read(name: string): string;
  /** Writes files into the folder, and starts the app there with the diagrams among them open. */
  start(files?: Record<string, string>, options?: Partial<Launch>): Promise<User & Running>;
}

export const test = base.extend<Fixtures, { chromium(): Promise<Browser> }>({
  // Started on demand, because a run against Electron has no use for it.
  chromium: [
    async ({ playwright, launchOptions }, use) => {
      let browser: Promise<Browser> | undefined;
      await use(() => {
        browser ??= playwright.chromium.launch(launchOptions);
        return browser;
      });
      await (await browser)?.close();
    },
    { scope: "worker" },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  folder: async ({}, use) => {
    const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "e2e-")));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  read: ({ folder }, use) => use((name) => readFileSync(join(folder, name), "utf8")),
  start: async ({ chromium, folder }, use, info) => {
    const started: Running[] = [];
    const errors: string[] = [];
    await use(async (contents = {}, options = {}) => {
      for (const [name, text] of Object.entries(contents)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
      const files = options.files ?? Object.keys(contents).filter((name) => name.endsWith(".shapes"));
      const running = await launch(chromium, { folder, ...options, files });
      started.push(running);
      // A bare "Event" is Monaco's worker failing to load from a host that a test has ended.
      running.page.on("pageerror", (error) => error.message !== "Event" && errors.push(error.stack || error.message));
      const user = Object.assign(new User(running.page), running);
      await expect(user.tab(files.at(-1) ?? "Toolbox")).toBeVisible();
      return user;
    });
    for (const { page, end } of started) {
      if (info.status !== info.expectedStatus)
        await page.screenshot({ path: info.outputPath("window.png") }).catch(() => undefined);
      await end();
    }
    expect(errors).toEqual([]);
  },
});
