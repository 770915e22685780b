import { log, set, wait } from "./basics.ts";
import { runCommand } from "./command.ts";
import { readCsv, writeCsv } from "./csv.ts";
import { readJson, readText, writeJson, writeText } from "./files.ts";
import { listFiles } from "./folders.ts";
import { request } from "./http.ts";

/** The standard steps, for use in code. */
export const std = {
  request,
  readText,
  writeText,
  readJson,
  writeJson,
  listFiles,
  readCsv,
  writeCsv,
  runCommand,
  wait,
  log,
  set,
};
