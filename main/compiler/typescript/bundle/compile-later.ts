// A script of its own. The loader starts it when a running program asks for a source file that no build foresaw.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { isFile, realPath } from "../../../platform/paths.ts";
import { OwnFiles } from "../outside/neighbours.ts";
import { SourceReader } from "../outside/reader.ts";
import { sourceLinks } from "./assemble.ts";
import { Binder } from "./binder.ts";
import { SourceCompiler } from "./compile-source.ts";
import { Places } from "./places.ts";
import { ProgramGraph } from "./program-graph.ts";

/** Plug-ins and entities are loaded by the folder, and each start of this script takes a while. */
const MOST_SIBLINGS = 50;

const [output = "", source = ""] = process.argv.slice(2);
const root = dirname(source);
const siblings = readdirSync(root)
  .filter((name) => extname(name) === extname(source) && !/\.(d|test|spec)\./.test(name) && isFile(join(root, name)))
  .map((name) => realPath(join(root, name)));

const graph = new ProgramGraph(new SourceReader(), new SourceCompiler(), {
  root,
  own: new OwnFiles(),
  isInPlace: true,
});
await graph.complete([source], siblings.length > MOST_SIBLINGS ? [] : siblings);
if (graph.faults.length > 0) {
  console.error(graph.faults.map(({ message }) => message).join("\n"));
  process.exit(1);
}
const binder = new Binder(graph, new Places("run", root, []));
binder.bindSources();

function makeOnce(name: string, make: (path: string) => void): void {
  const path = join(output, name);
  mkdirSync(dirname(path), { recursive: true });
  try {
    if (!existsSync(path)) make(path);
  } catch (error) {
    // Another thread of the program may have been quicker.
    if (!existsSync(path)) throw error;
  }
}

for (const [name, folder] of sourceLinks(graph)) makeOnce(name, (path) => symlinkSync(folder, path, "junction"));
for (const [name, code] of binder.files) makeOnce(name, (path) => writeFileAtomic.sync(path, code, { fsync: false }));
