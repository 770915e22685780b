import { readdir } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { safeFileName } from "../../common/base/file-names.ts";
import { CaseError, stepsWithin, type TestCase } from "../../common/cases/case.ts";
import { compareText, type Diagram } from "../../common/diagram/model.ts";
import { planDiagram } from "../compiler/core/plan/plan.ts";
import { describeFileError, errorCode, FileError } from "../platform/file-error.ts";
import { makeFolder } from "../platform/write-folder.ts";
import { writeWhole } from "../workspace/diagram-file.ts";
import { writeCase } from "./case-text.ts";

const EXTENSION = ".yaml";

/** `orders.cases`, beside `orders.shapes`. A case is a file of its own, so that two branches can each add one. */
export function casesFolderOf(diagramPath: string): string {
  return join(dirname(diagramPath), `${basename(diagramPath, extname(diagramPath))}.cases`);
}

export function casePathOf(diagramPath: string, name: string): string {
  return join(casesFolderOf(diagramPath), name + EXTENSION);
}

/** Throws a `CaseError` unless the name makes a file's name on every system. */
export function checkCaseName(name: string): void {
  const safe = safeFileName(name, "my-case");
  if (safe !== name)
    throw new CaseError(
      `A case's name has up to 50 letters, digits, spaces, dots, dashes and underscores. Try "${safe}".`,
    );
}

async function filesOfCases(diagramPath: string): Promise<string[]> {
  const folder = casesFolderOf(diagramPath);
  const names = await readdir(folder).catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return [];
    throw new FileError(`Cannot list ${folder}: ${describeFileError(error)}.`);
  });
  return names.filter((name) => !name.startsWith("."));
}

/** The paths of the files that look like cases, and are not taken for any. */
export async function misnamedCases(diagramPath: string): Promise<string[]> {
  return (await filesOfCases(diagramPath))
    .filter((name) => /\.ya?ml$/i.test(name) && !name.endsWith(EXTENSION))
    .map((name) => join(casesFolderOf(diagramPath), name));
}

export async function listCases(diagramPath: string): Promise<string[]> {
  return (await filesOfCases(diagramPath))
    .filter((name) => name.endsWith(EXTENSION))
    .map((name) => basename(name, EXTENSION))
    .sort(compareText);
}

/** Throws a `CaseError` if a replay would start at another step than the run did. */
export function checkStart({ steps: [first] }: TestCase, diagram: Diagram): void {
  const workflow = first && planDiagram(diagram).plan.stepOwners.get(first.step);
  if (!workflow?.start || workflow.triggers.some(({ start }) => start.shape.id === first?.step)) return;
  if (first && workflow.start.shape.id !== first.step)
    throw new CaseError(
      `The run began at step "${first.label ?? first.step}", and a case must begin at the first step.`,
    );
}

/** A missing approver tells of where the run took place, and nothing of the workflow. */
function checkAnswered(testCase: TestCase): void {
  const unanswered = stepsWithin(testCase).findLast(
    ({ threw }) => threw && "name" in threw && threw.name === "NoApproverError",
  );
  if (unanswered)
    throw new CaseError(
      `Nobody could be asked to approve step "${unanswered.label ?? unanswered.step}". Record it in a terminal, in the app, or from the trace of a program that passes \`approve\`.`,
    );
}

/** Replaces any case of that name, and gives the file's path. */
export async function saveCase(diagramPath: string, name: string, testCase: TestCase): Promise<string> {
  checkAnswered(testCase);
  const path = casePathOf(diagramPath, name);
  await makeFolder(dirname(path));
  await writeWhole(path, writeCase(testCase));
  return path;
}
