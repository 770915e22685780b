export interface StandardStep {
  /** Its source, in `runtime/std`. Its description and its form come from there. */
  readonly file: "http" | "files" | "folders" | "csv" | "command" | "basics";
  /** The position of the options to which the compiler adds the step's `signal`. */
  readonly signalIn?: number;
}

/** Whether its first argument is a path. */
export function takesPath(step: StandardStep | undefined): boolean {
  return step !== undefined && ["files", "folders", "csv"].includes(step.file);
}

/** What `use: std#NAME` can name. */
export const STANDARD_STEPS: ReadonlyMap<string, StandardStep> = new Map([
  ["request", { file: "http", signalIn: 1 }],
  ["readText", { file: "files" }],
  ["writeText", { file: "files" }],
  ["readJson", { file: "files" }],
  ["writeJson", { file: "files" }],
  ["listFiles", { file: "folders" }],
  ["readCsv", { file: "csv" }],
  ["writeCsv", { file: "csv" }],
  ["runCommand", { file: "command", signalIn: 2 }],
  ["wait", { file: "basics", signalIn: 1 }],
  ["log", { file: "basics" }],
  ["set", { file: "basics" }],
]);
