import { dirname } from "node:path";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { messageOf } from "../../common/base/text.ts";
import type { TestCase } from "../../common/cases/case.ts";
import { copyOf } from "../../common/diagram/model.ts";
import type { WindowEvents } from "../../common/protocol/api.ts";
import type { CaseApi, CaseList, ListedCase } from "../../common/protocol/cases.ts";
import { readText } from "../workspace/diagram-file.ts";
import type { DocumentSession } from "./document-session.ts";

async function listOf({ path, store }: DocumentSession): Promise<CaseList> {
  const [{ casePathOf, listCases }, { readCase }, { coverageOf }] = await Promise.all([
    import("../cases/case-files.ts"),
    import("../cases/case-text.ts"),
    import("../cases/coverage.ts"),
  ]);
  const cases: ListedCase[] = [];
  const runs: TestCase[] = [];
  for (const name of await listCases(path)) {
    const file = casePathOf(path, name);
    try {
      const run = readCase((await readText(file)).text);
      runs.push(run);
      cases.push({ name, file, about: run.description ?? run.label });
    } catch (error) {
      cases.push({ name, file, fault: messageOf(error) });
    }
  }
  return { cases, coverage: coverageOf(store, runs) };
}

/** The one replay of cases that a window may have running. */
export class CaseSession {
  private readonly window: () => WindowEvents;
  private turn = new AbortController();
  private running: Promise<unknown> | undefined;

  constructor(window: () => WindowEvents) {
    this.window = window;
  }

  async stop(): Promise<void> {
    this.turn.abort();
    this.turn = new AbortController();
    await this.running?.catch(() => undefined);
  }

  calls(documentOf: (id: string) => DocumentSession): CaseApi {
    return {
      listCases: (id) => listOf(documentOf(id)),
      runCases: (id, names, update) => {
        void this.stop();
        const running = this.replayAll(documentOf(id), names, update, this.turn.signal);
        this.running = running;
        return running;
      },
      stopCases: () => this.stop(),
    };
  }

  private async replayAll(
    { path, store }: DocumentSession,
    names: readonly string[],
    update: boolean,
    signal: AbortSignal,
  ): Promise<Diagnostic[]> {
    const edited = copyOf(store);
    const [{ Compiler }, { runCase, testBuildOf }] = await Promise.all([
      import("../compiler/driver/compiler.ts"),
      import("../cases/run-case.ts"),
    ]);
    // The diagram's own compiler would put this build where its program may be running from.
    const compiler = new Compiler(path);
    try {
      const built = await compiler.build(edited, { signal }, { traced: true, withoutMain: true });
      const build = await testBuildOf(compiler, built, edited, path);
      if (!build) return built.diagnostics.filter(({ severity }) => severity === "error" && !signal.aborted);
      for (const name of names) {
        if (signal.aborted) break;
        const result = await runCase(path, name, build, { update, signal, cwd: dirname(path) });
        if (!signal.aborted) this.window().caseRan(result);
      }
      return [];
    } finally {
      await compiler.dispose();
    }
  }
}
