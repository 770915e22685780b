import { realpath, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { writeDiagram } from "../../common/format/write.ts";
import type { HostApi, Listing } from "../../common/protocol/api.ts";
import { realPath, slashed } from "../platform/paths.ts";
import { makeFolder } from "../platform/write-folder.ts";
import { readBytes, readText, revisionOf, writeWhole } from "../workspace/diagram-file.ts";
import { entriesOf } from "../workspace/folder/entries.ts";
import { nearbyTsconfig } from "../workspace/nearby-tsconfig.ts";

async function kindOf(path: string): Promise<"file" | "folder" | "none"> {
  const found = await stat(path).catch(() => undefined);
  return !found ? "none" : found.isDirectory() ? "folder" : "file";
}

async function listFolder(folder: string): Promise<Listing> {
  const entries = (await entriesOf(folder)).filter(({ name }) => !name.startsWith("."));
  return { folder, parent: dirname(folder) === folder ? undefined : dirname(folder), entries };
}

/** The calls that need no state. Paths come back with links resolved, so one file has one name. */
export const fileCalls = {
  listFolder,
  makeFolder,
  async readFile(path: string, mayGuess?: boolean): ReturnType<HostApi["readFile"]> {
    return { ...(await readText(path, mayGuess)), path: await realpath(path) };
  },
  async saveFile(path: string, text: string, expected?: string): ReturnType<HostApi["saveFile"]> {
    const isReplacing = expected !== undefined && (await kindOf(path)) === "file";
    if (isReplacing && ![expected, revisionOf(text)].includes(revisionOf(await readBytes(path)))) return null;
    await writeWhole(path, text);
    return { path: await realpath(path), revision: revisionOf(text) };
  },
  async importFlowSharp(text: string, name: string, source?: string): ReturnType<HostApi["importFlowSharp"]> {
    const { diagram, diagnostics } = (await import("../convert/flowsharp/import.ts")).importFlowSharp(text, name, {
      source,
    });
    return { text: writeDiagram(diagram), report: diagnostics.map(({ message }) => message) };
  },
  saveBytes: (path: string, base64: string) => writeWhole(path, Buffer.from(base64, "base64")),
  async inspectPath(folder: string, typed: string): ReturnType<HostApi["inspectPath"]> {
    const path = resolve(folder, typed.replace(/^~(?=$|[\\/])/, homedir));
    return { path, real: realPath(path), kind: await kindOf(path) };
  },
  relativePath: slashed,
  nearbyTsconfig,
} satisfies Partial<HostApi>;
