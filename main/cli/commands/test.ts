import { listOf, oneLine } from "../../../common/base/text.ts";
import { CaseError } from "../../../common/cases/case.ts";
import type { Difference } from "../../../common/cases/compare.ts";
import { whoAnswers } from "../../../common/kinds/traits.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";
import { casePathOf, casesFolderOf, listCases, misnamedCases, saveCase } from "../../cases/case-files.ts";
import { readCase } from "../../cases/case-text.ts";
import { replay, type TestBuild } from "../../cases/replay.ts";
import { FileError } from "../../platform/file-error.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { readText } from "../../workspace/diagram-file.ts";
import { buildTraced } from "../build-traced.ts";
import { forTerminal, printJson } from "../report.ts";
import { EXIT } from "../status.ts";
import { stubsOf, type TestOptions } from "./test-options.ts";
import { recordCase } from "./test-record.ts";

interface CaseResult {
  readonly name: string;
  readonly file: string;
  readonly status: "passed" | "failed" | "updated";
  readonly difference?: Difference;
  /** Why it could not be compared, or updated. */
  readonly error?: string;
  /** The end of what a failing case printed. */
  readonly output?: string;
}

const DEFAULT_SECONDS = 60;
const LONGEST_VALUE = 400;
const NOT_UPDATED = "Not updated, because the record cannot answer for a step. Add --live, or record the case again.";

async function runCase(diagram: string, name: string, build: TestBuild, options: TestOptions): Promise<CaseResult> {
  const { live, update, json, timeout: seconds = DEFAULT_SECONDS, ignore = [], stub = [] } = options;
  const place = { name, file: casePathOf(diagram, name) };
  try {
    const saved = readCase((await readText(place.file)).text);
    const testCase = { ...saved, ignore: [...(saved.ignore ?? []), ...ignore], stub: [...(saved.stub ?? []), ...stub] };
    const asks = live && [...build.shapes.values()].some((shape) => whoAnswers(shape) === "person");
    const inTerminal = asks && !json && process.stdin.isTTY;
    const { difference, updated, output } = await replay(build, testCase, { live, inTerminal, seconds });
    if (update && updated && (difference || ignore.length + stub.length > 0)) {
      await saveCase(diagram, name, updated);
      return { ...place, status: "updated", difference };
    }
    if (!difference) return { ...place, status: "passed" };
    return { ...place, status: "failed", difference, error: update ? NOT_UPDATED : undefined, output };
  } catch (error) {
    if (!(error instanceof CaseError || error instanceof FileError)) throw error;
    return { ...place, status: "failed", error: error.message };
  }
}

function shown(value: Snapshot | undefined): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function printResult({ name, file, status, difference, error, output }: CaseResult): void {
  const details = [
    ...(status === "failed" ? [file] : []),
    ...(difference ? [`${difference.message}, at ${difference.field}`] : []),
    ...(difference ? [`  expected: ${shown(difference.expected)}`, `  actual:   ${shown(difference.actual)}`] : []),
    ...(error?.split("\n") ?? []),
    ...(output?.trim() ? `It printed:\n${output.trimEnd().replace(/^/gm, "  ")}`.split("\n") : []),
  ];
  console.log(`${status.padEnd(8)}${oneLine(name)}`);
  for (const line of details) console.log(`        ${forTerminal(line.trimEnd())}`);
}

async function chooseCases(file: string, wanted: readonly string[]): Promise<readonly string[]> {
  const all = await listCases(file);
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`There is no case named "${unknown}".${all.length > 0 ? ` There are ${listOf(all)}.` : ""}`);
  return wanted.length > 0 ? wanted : all;
}

export default async function test(file: string, wanted: string[], options: TestOptions): Promise<number> {
  const { record, workflow, packet, fromTrace, run, force, json } = options;
  if (record !== undefined) {
    if (wanted.length > 0) throw new UsageError("--record takes the one name of the new case.");
    return recordCase(file, record, options);
  }
  if ((workflow ?? packet ?? fromTrace ?? run ?? force) !== undefined)
    throw new UsageError("--workflow, --packet, --from-trace, --run and --force need --record.");

  for (const path of await misnamedCases(file))
    console.error(`${forTerminal(path)}: warning: This is not replayed, because a case's name must end in .yaml.`);
  const names = await chooseCases(file, wanted);
  if (names.length === 0)
    console.error(
      `error: There are no cases in ${casesFolderOf(file)}. Save one with --record, or from the app's Trace panel.`,
    );
  const { build, diagnostics = [] } = names.length > 0 ? await buildTraced(file, json) : {};
  const cases: CaseResult[] = [];
  if (build) {
    const stub = stubsOf(options, build.diagram);
    for (const name of names) {
      const result = await runCase(file, name, build, { ...options, stub });
      cases.push(result);
      if (!json) printResult(result);
    }
  }
  const count = (wantedStatus: string): number => cases.filter(({ status }) => status === wantedStatus).length;
  const ok = build !== undefined && count("failed") === 0;
  const counts = ["passed", "updated", "failed"].filter(count).map((status) => `${count(status)} ${status}`);
  if (json) printJson({ ok, cases, diagnostics });
  else if (build) console.log(`\n${counts.join(", ")}`);
  return ok ? EXIT.ok : EXIT.fault;
}
