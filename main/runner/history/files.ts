import { readdirSync } from "node:fs";

const NAME = /^runs-\d{8}T\d{9}Z-\d+-\d+\.jsonl$/;
let made = 0;

/** Names sort by time, and no two processes make the same. */
export function newFileName(): string {
  const time = new Date().toISOString().replace(/[-:.]/g, "");
  return `runs-${time}-${process.pid}-${String(++made).padStart(6, "0")}.jsonl`;
}

/** The names of a history's files, the oldest first. Whatever else is in its folder is neither read nor removed. */
export function historyFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => (entry.isFile() && NAME.test(entry.name) ? entry.name : []))
    .sort();
}
