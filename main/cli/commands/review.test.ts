import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { expect, onTestFinished, test, vi } from "vitest";
import { installRoot } from "../../platform/install-paths.ts";
import { repositoryIn } from "../../testing/git.ts";
import { CLI, cli } from "../../testing/processes.ts";
import { scratch, writeFiles } from "../../testing/scratch.ts";
import { textAtHead } from "../../workspace/git.ts";

const ORDERS = readFileSync(join(installRoot, "samples", "order-pipeline.shapes"), "utf8");

/** Has git merge two branches' versions of app.shapes. Without a base, each branch adds the file. */
function mergeInGit(base: string | undefined, ours: string, theirs: string) {
  const cwd = scratch({ ".gitattributes": "*.shapes merge=shapewright\n" });
  const git = repositoryIn(cwd);
  const driver = [process.execPath, CLI].map((path) => `"${path.replaceAll("\\", "/")}"`).join(" ");
  git("config", "merge.shapewright.driver", `${driver} merge %O %A %B --name %P`);
  const commit = (text: string | undefined) => {
    if (text !== undefined) writeFiles(cwd, { "app.shapes": text });
    git("add", ".");
    git("commit", "-m", "Edit");
  };
  commit(base);
  git("switch", "-c", "other");
  commit(theirs);
  git("switch", "main");
  commit(ours);
  return { cwd, git, ...git("merge", "--no-edit", "other"), text: readFileSync(join(cwd, "app.shapes"), "utf8") };
}

const withStep = (id: string, after: string, body: string) =>
  ORDERS.replace(
    "connectors:\n",
    `  ${id}:\n    in: flow\n    code: "export function ${id}(packet: Order) { ${body} }"\nconnectors:\n  - { from: ${after}, to: ${id} }\n`,
  );

test("git merges two branches that edit one diagram, and the result runs", async () => {
  // Both add lines at one place, and edit neighbouring lines of one shape, which git alone cannot merge.
  const ours = withStep("thank", "ship", "packet.status += ', thanks';").replace('"lamp", card', '"desk", card');
  const theirs = withStep("regret", "back-order", "packet.status += ', sorry';").replace('"sofa"', '"bed"');
  const { cwd, status, git } = mergeInGit(ORDERS, ours, theirs);
  expect([status, git("status", "--porcelain").said]).toEqual([0, ""]);
  expect((await cli(["run", "app.shapes"], { cwd })).stdout).toBe(
    "desk: shipped, paid at attempt 2, thanks\nbed: on back-order, sorry\ndesk: declined because the card has expired\n",
  );
});

test("a conflict stops git and the build, but the file opens with both sides in it", async () => {
  const edit = (word: string) =>
    ORDERS.replace('"on back-order"', `"${word}"`).replace("label: Ship", `label: Ship ${word}`);
  const { cwd, status, said, text, git } = mergeInGit(ORDERS, edit("later"), edit("never"));
  expect([status, git("status", "--porcelain").said]).toEqual([1, "UU app.shapes\n"]);
  expect(said).toContain("app.shapes has 2 conflicts.");
  for (const kept of ['"later"', '"never"', "Ship later", "Ship never"]) expect(text).toContain(kept);
  expect(JSON.parse((await cli(["check", "app.shapes", "--json"], { cwd })).stdout)).toMatchObject({
    ok: false,
    diagnostics: [
      { code: "merge-conflict", shape: "back-order", line: 2 },
      { code: "merge-conflict", shape: "ship" },
    ],
  });
  expect(await cli(["run", "app.shapes"], { cwd })).toMatchObject({ status: 1, stdout: "" });
});

test("a file that both branches added is merged", () => {
  const { status, text } = mergeInGit(
    undefined,
    "shapewright: 1\nshapes: { a: {}, c: {} }\n",
    "shapewright: 1\nshapes: { b: {}, c: {} }\n",
  );
  expect([status, text]).toEqual([0, "shapewright: 1\nshapes:\n  a: {}\n  b: {}\n  c: {}\nconnectors:\n"]);
});

test("a side that cannot be read is named, and nothing is lost", () => {
  const [ours, theirs] = [ORDERS.replace("sofa", "bed"), ORDERS.replace("to: ship", "to: shop")];
  const { status, said, text, git } = mergeInGit(ORDERS, ours, theirs);
  expect([status, text, git("show", ":3:app.shapes").said]).toEqual([1, ours, theirs]);
  expect(said).toMatch(/app\.shapes \(theirs\):\d+:\d+: error unknown-shape/);
});

test("diff and describe print their results, and diff fails only when asked to", async () => {
  const cwd = scratch({ a: ORDERS, b: ORDERS.replace("status?: string", "status?: number"), bad: "nonsense" });
  const plain = await cli(["diff", "a", "b", "--json"], { cwd });
  expect([plain.status, JSON.parse(plain.stdout).impact]).toEqual([0, "breaking"]);
  expect(await cli(["diff", "a", "b", "--fail-on", "minor"], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('breaking  Changed the packet type Order in "Order"'),
  });
  expect(await cli(["diff", "a", "bad"], { cwd })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("bad-file"),
  });
  expect((await cli(["describe", "a"], { cwd })).stdout).toContain("In stock? -[yes]-> Charge -[on error]-> Decline");
});

test("render lays shapes out, embeds images, keeps labels as text, and writes only pictures", async () => {
  const label = "<script>&";
  const shapes = {
    a: { label },
    b: {},
    dot: { kind: "image", src: "dot.svg" },
    lost: { kind: "image", src: "lost.png" },
  };
  const text = JSON.stringify({ shapewright: 1, shapes, connectors: [{ from: "a", to: "b" }] });
  const cwd = scratch({ "in/app.shapes": text, "in/dot.svg": "<svg/>" });
  const { status, stderr } = await cli(["render", "in/app.shapes", "--out", "out/app.svg", "--theme", "dark"], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining('"lost.png" cannot be read')]);
  const found: string[] = [];
  const parser = new SaxesParser();
  parser.on("text", (content) => found.push(content));
  parser.on("opentag", ({ attributes }) => found.push(...Object.values(attributes)));
  parser.write(readFileSync(join(cwd, "out/app.svg"), "utf8")).close();
  expect(found).toEqual(expect.arrayContaining([label, "#14161a", "data:image/svg+xml;base64,PHN2Zy8+"]));
  expect(new Set(found.filter((value) => value.startsWith("translate("))).size).toBe(4);
  expect((await cli(["render", "in/app.shapes", "--out", "in/app.shapes"], { cwd })).status).toBe(2);
});

test("reading HEAD says why there is no version", async () => {
  const folder = scratch({ "sub dir/-é.shapes": "one", "new.shapes": "" });
  const [path, untracked] = [join(folder, "sub dir/-é.shapes"), join(folder, "new.shapes")];
  await expect(textAtHead(path)).rejects.toThrow("is not in a git repository");
  const git = repositoryIn(folder);
  await expect(textAtHead(path)).rejects.toThrow("has not been committed");
  git("add", "sub dir");
  git("commit", "-m", "Add");
  writeFiles(folder, { "sub dir/-é.shapes": "two" });
  expect(await textAtHead(path)).toBe("one");
  await expect(textAtHead(untracked)).rejects.toThrow("new.shapes has not been committed");
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("PATH", folder);
  await expect(textAtHead(path)).rejects.toThrow("git was not found");
});
