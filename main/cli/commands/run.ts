import { existsSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { hasErrors, hasOnlyTypeErrors } from "../../../common/base/diagnostic.ts";
import { TraceLog } from "../../../common/trace/log.ts";
import { missingKeys } from "../../compiler/core/keys.ts";
import { describeFileError, FileError } from "../../platform/file-error.ts";
import type { Launch } from "../../platform/launch.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { launchWorkflow } from "../../runner/driver-launch.ts";
import { findWorkflow } from "../../runner/find-workflow.ts";
import { gatherInto, watched } from "../../runner/reports.ts";
import { runInTerminal } from "../../runner/terminal.ts";
import { compileFile } from "../compile-file.ts";
import { printDiagnostics } from "../report.ts";
import { EXIT } from "../status.ts";
import { type Round, watch } from "../watch.ts";
import { readPacket } from "../workflow-call.ts";

interface RunOptions {
  readonly workflow?: string;
  readonly packet?: string;
  readonly trace?: string;
  readonly watch?: boolean;
  readonly check: boolean;
}

function checkTracePath(path: string, diagram: string): void {
  const isFolder = (at: string): boolean => existsSync(at) && statSync(at).isDirectory();
  if (isFolder(path)) throw new UsageError(`The trace cannot be written to ${path}: it is a folder.`);
  if (!isFolder(dirname(path)))
    throw new UsageError(`The trace cannot be written to ${path}: there is no such folder.`);
  if (existsSync(path) && realpathSync(path) === realpathSync(diagram))
    throw new UsageError(`The trace cannot be written to ${path}: it is the diagram.`);
}

async function runTraced(launch: Launch, args: string[], path: string, stop?: AbortSignal): Promise<number> {
  const log = new TraceLog();
  const status = await runInTerminal(watched(launch, "trace"), args, gatherInto(log), stop);
  try {
    writeFileSync(path, `${JSON.stringify(log, null, 2)}\n`);
  } catch (error) {
    throw new FileError(`The trace cannot be written to ${path}: ${describeFileError(error)}.`);
  }
  return status;
}

export default async function run(file: string, args: string[], options: RunOptions): Promise<number> {
  const { workflow, trace } = options;
  if (options.packet !== undefined && workflow === undefined) throw new UsageError("--packet needs --workflow.");
  if (trace !== undefined) checkTracePath(trace, file);
  const packet = await readPacket(options.packet ?? "{}");
  const variant = { traced: trace !== undefined, withoutMain: workflow !== undefined, unchecked: !options.check };
  const buildAndRun = async (round?: Round): Promise<number> => {
    const built = await compileFile(file, "build", { variant, compiler: round?.compiler });
    const { compiler, diagram, modules, workflows = [] } = built;
    round?.built();
    const chosen =
      workflow !== undefined && modules && diagram ? findWorkflow(workflow, workflows, diagram) : undefined;
    const diagnostics = [...built.diagnostics, ...missingKeys(built, chosen?.id)];
    printDiagnostics(
      diagnostics.filter(({ severity }) => severity !== "hint"),
      file,
      diagram,
    );
    if (options.check && hasOnlyTypeErrors(diagnostics))
      console.error("To run it despite type errors, add --no-check.");
    if (!modules || hasErrors(diagnostics) || round?.outdated.aborted) return EXIT.fault;
    const staged = compiler.stage(modules);
    const launch = chosen ? launchWorkflow(staged, chosen, packet) : staged;
    return trace === undefined
      ? runInTerminal(launch, args, undefined, round?.outdated)
      : runTraced(launch, args, trace, round?.outdated);
  };
  return options.watch ? watch(file, buildAndRun) : buildAndRun();
}
