import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { installRoot, samplesFolder } from "../main/platform/install-paths.ts";
import { CLI, cli, startNode } from "../main/testing/processes.ts";
import { scratch } from "../main/testing/scratch.ts";

/** A folder with a sample as a.shapes, where it finds its packages without a registry. */
function folderWith(name, files = {}) {
  const cwd = scratch({ "a.shapes": readFileSync(join(samplesFolder, `${name}.shapes`)), ...files });
  symlinkSync(join(installRoot, "node_modules"), join(cwd, "node_modules"), "junction");
  return cwd;
}

/** The lines of a PDF's first page, which PDFKit writes as runs of hexadecimal. */
function linesOf(path) {
  const stream = /stream\n(.*?)\nendstream/s.exec(readFileSync(path, "latin1"))?.[1] ?? "";
  const page = inflateSync(Buffer.from(stream, "latin1")).toString();
  return [...page.matchAll(/\[(.*)\] TJ/g)].map(([, runs]) =>
    Buffer.from(runs.match(/(?<=<)\w+/g)?.join("") ?? "", "hex").toString(),
  );
}

test("sql-service adds, finds and removes bookmarks, and has them after a restart", async () => {
  const cwd = folderWith("sql-service", { ".env": "DATABASE=mine.db" });
  const start = async () => {
    const program = startNode([CLI, "run", "a.shapes"], { cwd, env: { PORT: "0" } });
    return { ...program, url: await program.printed(/http:\S+\/bookmarks/) };
  };
  const { url, child, finished } = await start();
  const post = (body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
  const bookmark = { url: "https://example.com/", title: "O'Neil's page" };
  expect(await (await post(bookmark)).json()).toEqual({ id: 3, ...bookmark });
  expect((await post(bookmark)).status).toBe(409);
  expect(await (await post({ ...bookmark, url: "nowhere" })).json()).toEqual({ error: "url: Invalid URL" });
  expect(await (await fetch(`${url}?q=o'neil`)).json()).toEqual([{ id: 3, ...bookmark }]);
  for (const status of [204, 404]) expect((await fetch(`${url}/1`, { method: "DELETE" })).status).toBe(status);
  child.kill();
  await finished;

  expect(await (await fetch((await start()).url)).json()).toMatchObject([{ id: 2 }, { id: 3 }]);
  expect(readFileSync(join(cwd, "mine.db"), "latin1")).toMatch(/^SQLite format 3/);
});

test("sales-report writes each region's total into a PDF, and names a bad row instead", async () => {
  const cwd = folderWith("sales-report", {
    "short.csv": "region,price\nWest\n",
    "bad.csv": "\ufeffregion,quantity,price\r\nNorth,1,2\r\nSouth,two,3\r\n",
  });
  expect(await cli(["run", "a.shapes"], { cwd })).toEqual({
    status: 0,
    stdout: "Wrote sales-report.pdf: 10 orders, $6,774.25\n",
    stderr: "",
  });
  expect(linesOf(join(cwd, "sales-report.pdf")).slice(2).join(" ")).toBe(
    "North $2,839.80 South $1,373.90 West $1,288.05 East $1,272.50",
  );
  expect(await cli(["run", "a.shapes", "--", "bad.csv"], { cwd })).toEqual({
    status: 1,
    stdout: "",
    stderr: "line 3, quantity: is not a whole number\n",
  });
  expect((await cli(["run", "a.shapes", "--", "short.csv"], { cwd })).stderr).toMatch(/^Invalid Record.* line 2\n$/);
});

test("csv-deliveries asks again after each failure, and writes a row for each parcel", async () => {
  const cwd = folderWith("csv-deliveries");
  const stdout = "Wrote deliveries.csv: 3 parcels\n";
  expect(await cli(["run", "a.shapes"], { cwd })).toEqual({ status: 0, stdout, stderr: "" });
  expect(readFileSync(join(cwd, "deliveries.csv"), "utf8")).toBe(
    'id,city,arrivesIn\nP-1,Oslo,20 hours\nP-2,São Paulo,2 days\nP-3,"Portland, Maine",3 days\n',
  );
});
