import { dirname } from "node:path";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { listOf } from "../../common/base/text.ts";
import type { CaseResult } from "../../common/protocol/cases.ts";
import { casePathOf, casesFolderOf, listCases } from "../cases/case-files.ts";
import { runCase, testBuildOf } from "../cases/run-case.ts";
import { Compiler } from "../compiler/driver/compiler.ts";
import type { AgentFolder } from "./folder.ts";

export interface AgentTest {
  readonly file: string;
  readonly cases?: readonly string[];
  readonly timeoutMs: number;
}

/** Replays a diagram's saved cases in its own folder, and changes none of them. */
export async function testForAgent(
  folder: AgentFolder,
  { file, cases: wanted, timeoutMs }: AgentTest,
  signal: AbortSignal,
): Promise<{ ok: boolean; cases: CaseResult[]; diagnostics: readonly Diagnostic[] }> {
  const { path, diagram, ...read } = await folder.load(file);
  if (!diagram) return { ok: false, cases: [], diagnostics: read.diagnostics };
  folder.placeOf(casesFolderOf(path));
  const all = await listCases(path);
  if (all.length === 0) throw new Error(`There are no cases in ${casesFolderOf(file)}.`);
  const unknown = wanted?.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new Error(`There is no case named "${unknown}". There are ${listOf(all)}.`);
  const names = wanted ?? all;
  for (const name of names) folder.placeOf(casePathOf(path, name));
  const compiler = new Compiler(path);
  try {
    const built = await compiler.build(diagram, { signal }, { traced: true, withoutMain: true });
    const diagnostics = [...read.diagnostics, ...built.diagnostics];
    const build = await testBuildOf(compiler, built, diagram, path);
    if (!build) return { ok: false, cases: [], diagnostics };
    const cases: CaseResult[] = [];
    for (const name of names) {
      signal.throwIfAborted();
      cases.push(await runCase(path, name, build, { seconds: timeoutMs / 1000, cwd: dirname(path), signal }));
    }
    return { ok: cases.every(({ status }) => status === "passed"), cases, diagnostics };
  } finally {
    await compiler.dispose();
  }
}
