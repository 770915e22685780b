import { dirname, join } from "node:path";
import { type Diagnostic, hasErrors } from "../../common/diagnostic.ts";
import { compareText, type Diagram } from "../../common/diagram/model.ts";
import { titleOf } from "../../common/text.ts";
import { readAssets } from "./asset-files.ts";
import { PathClaims } from "./plan/assets.ts";
import { planDiagram } from "./plan/plan.ts";
import type { Plan } from "./plan/types.ts";
import { error } from "./problems.ts";
import { gatherSources, relocate } from "./sources.ts";
import { createTempFolder, removeTempFolder, SyncedFolder } from "./temp-folder.ts";
import type { CheckResult, Launch, Modules, OutputFiles, Toolchain } from "./toolchain.ts";
import { TypeScriptToolchain } from "./typescript/toolchain.ts";

export interface BuildResult extends CheckResult {
  /** The whole program, assets included; absent if there is an error. */
  readonly modules?: Modules;
}

interface Prepared {
  readonly plan: Plan;
  readonly assets: OutputFiles;
  readonly diagnostics: readonly Diagnostic[];
  /** Joins the toolchain's diagnostics to the plan's, in the order in which they are shown. */
  report(more: readonly Diagnostic[]): Diagnostic[];
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.shape ?? "", b.shape ?? "") || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
  );
}

function assetClashes(plan: Plan, modulePaths: Iterable<string>): Diagnostic[] {
  const claims = new PathClaims<string>();
  for (const path of modulePaths) claims.claim(path, path);
  return plan.assets.flatMap(({ path, shape }) => {
    const rival = claims.claim(path, path);
    const message = `The ${shape.kind} "${titleOf(shape)}" clashes with ${rival}, which the build writes.`;
    return rival ? [error("bad-path", message, { shape: shape.id, help: "Give it another label." })] : [];
  });
}

/** Checks and builds one diagram, again and again. Calls take their turn. */
export class Compiler {
  readonly tempFolder: string;
  private readonly path: string;
  private readonly toolchain: Toolchain;
  private readonly output: SyncedFolder;
  private queue: Promise<unknown> = Promise.resolve();

  /** `path` is the diagram's absolute path; the file itself need not exist. */
  constructor(path: string, options: { readonly keepTemp?: boolean } = {}) {
    this.path = path;
    this.tempFolder = createTempFolder(options.keepTemp);
    this.toolchain = new TypeScriptToolchain(join(this.tempFolder, "src"));
    this.output = new SyncedFolder(join(this.tempFolder, "out"));
  }

  check(diagram: Diagram): Promise<CheckResult> {
    return this.inTurn(async () => this.checkPrepared(await this.prepare(diagram)));
  }

  build(diagram: Diagram): Promise<BuildResult> {
    return this.inTurn(async () => {
      const prepared = await this.prepare(diagram);
      if (hasErrors(prepared.diagnostics)) return this.checkPrepared(prepared);
      const { modules, generated, diagnostics } = await this.toolchain.build(prepared.plan);
      const all = prepared.report([
        ...diagnostics,
        ...(modules ? assetClashes(prepared.plan, modules.files.keys()) : []),
      ]);
      if (!modules || hasErrors(all)) return { diagnostics: all, generated };
      return {
        diagnostics: all,
        generated,
        modules: { ...modules, files: new Map([...modules.files, ...prepared.assets]) },
      };
    });
  }

  /** Writes a build into the temp folder, to be run from there. */
  stage(modules: Modules): Launch {
    this.output.sync(modules.files);
    return modules.launch(this.output.path);
  }

  /** Ends the toolchain's processes, and keeps what has been staged. */
  release(): Promise<void> {
    return this.inTurn(() => this.toolchain.dispose());
  }

  async dispose(): Promise<void> {
    await this.release();
    removeTempFolder(this.tempFolder);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async checkPrepared({ plan, report }: Prepared): Promise<CheckResult> {
    const result = await this.toolchain.check(plan);
    return { ...result, diagnostics: report(result.diagnostics) };
  }

  private async prepare(live: Diagram): Promise<Prepared> {
    // The caller's diagram may be edited while this waits for files.
    const diagram = { settings: live.settings, shapes: new Map(live.shapes), connectors: new Map(live.connectors) };
    const whole = await gatherSources(diagram, this.path);
    const planned = planDiagram(whole.diagram, (assembly) =>
      dirname((assembly && whole.origins.get(assembly.id)?.path) ?? this.path),
    );
    const diagnostics = [
      ...whole.diagnostics,
      ...planned.diagnostics,
      ...assetClashes(planned.plan, this.toolchain.modulePaths(planned.plan)),
    ];
    const assets = await readAssets(planned.plan.assets, diagnostics);
    const report = (more: readonly Diagnostic[]): Diagnostic[] =>
      [...diagnostics, ...more].map((diagnostic) => relocate(diagnostic, whole.origins)).sort(byPlace);
    return { plan: planned.plan, assets, diagnostics, report };
  }
}
