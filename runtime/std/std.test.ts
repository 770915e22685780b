import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { std } from "./all.ts";

const folder = mkdtempSync(join(tmpdir(), "std-"));
afterAll(() => rmSync(folder, { recursive: true }));

function csv(content: string | Buffer, options = {}): Promise<unknown> {
  writeFileSync(join(folder, "in.csv"), content);
  return std.readCsv(join(folder, "in.csv"), options);
}

const PLAIN = 'name,sum\nZoë,"1,5"\nBob,2\n';

test.each([
  ["plainly", PLAIN],
  ["with a byte-order mark and CRLF", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
  ["as UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
  ["as UTF-16 without a mark", Buffer.from(PLAIN, "utf16le").swap16()],
  ["with semicolons", "name;sum\nZoë;1,5\nBob;2"],
  ["with a line that names the delimiter", "sep=|\nname|sum\nZoë|1,5\nBob|2"],
  ["with a title and empty rows", "Sums, by name;\n;\nname;sum\n\nZoë;1,5\n;\nBob;2\n\n"],
])("CSV that is saved %s gives the same records", async (_, content) => {
  expect(await csv(content)).toEqual([
    { name: "Zoë", sum: "1,5" },
    { name: "Bob", sum: "2" },
  ]);
});

test.each([
  ["a,b;c\n1,2;3", "delimiter", { delimiter: ";" }, 1],
  ["1,2\n3,4", "line 1 may not be", { headerLine: 1 }, 1],
  [Buffer.from(PLAIN, "latin1"), "line 2 is not UTF-8", { encoding: "windows-1252" }, 2],
  ["name,sum\na,1\nb,2\nTotal,3", "line 4 seems to hold totals", { summaryRows: "skip" }, 2],
  ["name,sum\n,kg\na,1\nb,2", "line 2 seems to hold units", { summaryRows: "keep" }, 3],
])(
  "CSV that could be read in two ways says so, and an option settles it (%#)",
  async (content, words, options, count) => {
    await expect(csv(content)).rejects.toThrow(words);
    expect(await csv(content, options)).toHaveLength(count);
  },
);

test("text that is written to CSV does not become a formula", async () => {
  const path = join(folder, "new", "out.csv");
  await std.writeCsv(path, [
    { "=a": "=1+1", b: "-3" },
    { b: 'x;@SUM("y")', c: " +z" },
  ]);
  expect(readFileSync(path, "utf8")).toBe(`'=a,b,c\n'=1+1,-3,\n,"x;@SUM(""y"")",' +z\n`);
});

test("files are written, listed and read", async () => {
  const home = join(folder, "files");
  await std.writeJson(join(home, "deep", "a.json"), { n: 1 });
  await std.writeText(join(home, "b.txt"), "é");
  await std.writeText(join(home, "b.txt"), "!", { append: true });
  expect(await std.listFiles(home, "**/*")).toEqual([join(home, "b.txt"), join(home, "deep", "a.json")]);
  expect(await std.readText(join(home, "b.txt"))).toBe("é!");
  expect(await std.readJson(join(home, "deep", "a.json"))).toEqual({ n: 1 });
  await expect(std.readJson(join(home, "b.txt"))).rejects.toThrow("b.txt is not JSON");
  await expect(std.listFiles(join(home, "none"))).rejects.toThrow("ENOENT");
});

test("a request gives its answer, or an error that a route can name", async () => {
  const server = createServer(async (request, response) => {
    const status = Number(request.url.slice(1, 4));
    if (!status) return;
    const answer = { method: request.method, url: request.url, body: await text(request) };
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  expect(await std.request(`${url}/200`, { query: { q: "a&b" }, json: [1] })).toEqual({
    method: "POST",
    url: "/200?q=a%26b",
    body: "[1]",
  });
  const names = {
    400: "ClientError",
    403: "UnauthorizedError",
    404: "NotFoundError",
    429: "RateLimitError",
    503: "ServerError",
  };
  for (const [status, name] of Object.entries(names))
    await expect(std.request(`${url}/${status}`)).rejects.toMatchObject({ name, status: Number(status) });
  await expect(std.request(`${url}/never`, { timeoutMs: 20 })).rejects.toMatchObject({ name: "TimeoutError" });
  await expect(std.request(`${url}/never`, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
});

test("a command gets its arguments as they are", async () => {
  const script = "process.stdout.write(process.argv[1] + require('fs').readFileSync(0))";
  expect(await std.runCommand(process.execPath, ["-e", script, "$HOME; *"], { input: "!" })).toBe("$HOME; *!");
  await expect(std.runCommand(process.execPath, ["-e", "process.exit(3)"])).rejects.toMatchObject({
    name: "CommandError",
    status: 3,
  });
});
