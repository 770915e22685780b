import { dirname, join } from "node:path";
import { type Diagnostic, hasErrors } from "../../../common/base/diagnostic.ts";
import type { JsonSchema } from "../../../common/base/json-schema.ts";
import type { Dependencies } from "../../../common/base/packages.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import type { Diagram, Shape } from "../../../common/diagram/model.ts";
import type { LanguageName } from "../../../common/diagram/schema.ts";
import { isPython, mayAskPerson, ownField, whoAnswers } from "../../../common/kinds/traits.ts";
import type { Answer, Asked, CodePoint, Completion, Question } from "../../../common/protocol/language.ts";
import type { CallForm } from "../../../common/protocol/toolbox.ts";
import { FOLDER_VARIABLE } from "../../../runtime/python/find.ts";
import type { Launch } from "../../platform/launch.ts";
import type { TaskControl } from "../../platform/task.ts";
import { createTempFolder, removeTempFolder } from "../../platform/temp-folder.ts";
import { delayOptimizer } from "../../platform/tuning.ts";
import type { OutputFiles } from "../../platform/write-folder.ts";
import { readEnvFile } from "../../workspace/env-file.ts";
import { PackageError } from "../../workspace/packages/npm.ts";
import type { PackageStore } from "../../workspace/packages/package-store.ts";
import { withShippedBytes } from "../core/asset-files.ts";
import { pythonEntryOf } from "../core/entry-file.ts";
import type { Keys } from "../core/given-keys.ts";
import { keysOf } from "../core/keys.ts";
import { assetClashes } from "../core/plan/assets.ts";
import type { Variant } from "../core/plan/types.ts";
import { error } from "../core/problems.ts";
import type { CheckResult, Modules, Toolchain } from "../core/toolchain.ts";
import { CSharpToolchain } from "../csharp/toolchain.ts";
import { pythonScript } from "../python/script.ts";
import type { Checked } from "../typescript/check/type-declarations.ts";
import { completeExpression, completeInTemplate } from "../typescript/language/field-completion.ts";
import { hasPython } from "../typescript/link/guest.ts";
import type { Linked } from "../typescript/link/link.ts";
import type { Architecture } from "../typescript/linked/architecture.ts";
import type { Outside } from "../typescript/outside/reach.ts";
import type { PatchBasis } from "../typescript/patch-basis.ts";
import { readCallForm, withFormProbe } from "../typescript/probes/call-form.ts";
import { TypeScriptToolchain } from "../typescript/toolchain.ts";
import { type BuiltWorkflow, workflowsOf } from "./built-workflows.ts";
import { type Prepared, Preparer } from "./preparer.ts";
import { Stage } from "./stage.ts";

export interface BuildResult extends CheckResult {
  /** The whole program, assets included; absent if there is an error. */
  readonly modules?: Modules;
  readonly workflows?: readonly BuiltWorkflow[];
  readonly keys?: Keys;
  readonly asksApproval?: boolean;
}

async function packagesOf(path: string): Promise<PackageStore> {
  return new (await import("../../workspace/packages/package-store.ts")).PackageStore(path);
}

/** Checks and builds one diagram, again and again. Calls take their turn. */
export class Compiler {
  readonly tempFolder: string;
  private readonly path: string;
  private readonly toolchains: Readonly<Record<LanguageName, Toolchain>> & { readonly typescript: TypeScriptToolchain };
  private readonly output: Stage;
  private readonly preparer: Preparer;
  private queue: Promise<unknown> = Promise.resolve();

  /** `path` is the diagram's absolute path; the file itself need not exist. `once` says that it is released after one call. */
  constructor(path: string, options: { readonly keepTemp?: boolean; readonly once?: boolean } = {}) {
    if (options.once) delayOptimizer();
    this.path = path;
    this.tempFolder = createTempFolder(options.keepTemp);
    this.toolchains = {
      typescript: new TypeScriptToolchain(
        join(this.tempFolder, "src"),
        async () => new (await import("../python/guest.ts")).PythonGuest(join(this.tempFolder, "python")),
        options.once,
      ),
      csharp: new CSharpToolchain(join(this.tempFolder, "csharp")),
    };
    this.preparer = new Preparer(path, (plan, diagram) => this.toolchainOf(diagram).modulePaths(plan));
    this.output = new Stage(join(this.tempFolder, "out"), dirname(path));
  }

  check(diagram: Diagram): Promise<CheckResult> {
    return this.inTurn(async () => this.checkPrepared(await this.preparer.prepare(diagram)));
  }

  /** Checks, and gives what an export is made from unless there is an error. */
  analyse(
    diagram: Diagram,
    variant?: Variant,
  ): Promise<Omit<CheckResult, "generated"> & { linked?: Linked; outside?: Outside; assets: OutputFiles }> {
    return this.inTurn(async () => {
      const { plan, assets, report } = await this.preparer.prepare(diagram, variant);
      const found =
        this.toolchainOf(diagram) === this.toolchains.typescript
          ? await this.toolchains.typescript.analyse(plan)
          : undefined;
      const diagnostics = report(
        found?.diagnostics ?? [
          error("unsupported", "Only a TypeScript diagram can be exported, or generated as source."),
        ],
      );
      return {
        diagnostics,
        assets: await withShippedBytes(assets),
        outside: found?.outside,
        outline: found?.outline,
        linked: hasErrors(diagnostics) ? undefined : found?.linked,
      };
    });
  }

  /** The files of the linked assemblies, and their imports of each other. */
  architecture(diagram: Diagram): Promise<Architecture> {
    return this.inTurn(async () =>
      this.toolchains.typescript.architecture((await this.preparer.prepare(diagram)).plan),
    );
  }

  /** `null` where the diagram's language has no answers. */
  ask<Name extends Question>(diagram: Diagram, question: Name, asked: Asked<Name>): Promise<Answer<Name> | null> {
    return this.inTurn(
      async () =>
        (await this.toolchainOf(diagram).ask?.((await this.preparer.prepare(diagram)).plan, question, asked)) ?? null,
    );
  }

  /**
   * The JSON Schema of each workflow's packet, by the workflow's id; none where the type is not known.
   * A part that JSON cannot hold, such as a `Date` or a `Map`, has its TypeScript type under `tsType`.
   */
  packetSchemas(diagram: Diagram): Promise<Map<string, JsonSchema>> {
    return this.inTurn(
      async () =>
        (await this.toolchainOf(diagram).packetSchemas?.((await this.preparer.prepare(diagram)).plan)) ?? new Map(),
    );
  }

  /** Completions in a prompt or in an approval's message. */
  completeInTemplate(diagram: Diagram, shape: Shape, at: CodePoint): Promise<Completion[]> {
    return completeInTemplate(diagram, shape, at, (probe, place) => this.ask(probe, "complete", place));
  }

  /** What the form of a step's `with` is made from. */
  async callForm(diagram: Diagram, step: Shape): Promise<CallForm | null> {
    if (languageNameOf(diagram) !== "typescript") return null;
    return this.inspect(withFormProbe(diagram, step), readCallForm);
  }

  /** Lets `read` question the type checker about a TypeScript diagram. */
  inspect<Result>(diagram: Diagram, read: (checked: Checked) => Promise<Result>): Promise<Result> {
    return this.inTurn(async () =>
      this.toolchains.typescript.inspect((await this.preparer.prepare(diagram)).plan, read),
    );
  }

  /** The names that can follow the start of an expression in a step's field. */
  completeExpression(diagram: Diagram, step: Shape, start: string): Promise<string[]> {
    return completeExpression(diagram, step, start, (probe, place) => this.ask(probe, "complete", place));
  }

  /** Makes the installed packages those given, and gives them back with the range of `added` settled. */
  install(dependencies: Dependencies, work: TaskControl, added?: string): Promise<Dependencies> {
    return this.inTurn(async () =>
      (await packagesOf(this.path)).install(dependencies, work, added).finally(() => this.forgetFiles()),
    );
  }

  /** Installs the packages that are missing, which no other call does unasked. */
  build(diagram: Diagram, work: TaskControl = {}, variant?: Variant): Promise<BuildResult> {
    return this.inTurn(async () => {
      let prepared = await this.preparer.prepare(diagram, variant);
      let failure = await this.ensurePackages(prepared.needs, work);
      // A `source` may be in one of the packages that have just been installed.
      if (!failure && prepared.diagnostics.some(({ code }) => code === "bad-source")) {
        prepared = await this.preparer.prepare(diagram, variant);
        failure = await this.ensurePackages(prepared.needs, work);
      }
      if (failure) return { diagnostics: prepared.report([failure]), generated: {} };
      if (hasErrors(prepared.diagnostics)) return this.checkPrepared(prepared);
      const { modules, generated, diagnostics, outline } = await this.toolchainOf(diagram).build(prepared.plan, work);
      const all = prepared.report([
        ...diagnostics,
        ...(modules ? assetClashes(prepared.plan, modules.files.keys()) : []),
      ]);
      if (!modules || hasErrors(all)) return { diagnostics: all, generated };
      const keys = keysOf(prepared.plan);
      const home = hasPython(prepared.plan) && { [FOLDER_VARIABLE]: dirname(this.path) };
      const launch = (folder: string): Launch => {
        const own = modules.launch(folder);
        return { ...own, env: { ...keys.env, ...home, ...own.env } };
      };
      return {
        diagnostics: all,
        generated,
        keys,
        outline,
        asksApproval: prepared.plan.units.some(({ workflows }) =>
          workflows.some(({ steps }) => steps.some(({ shape }) => mayAskPerson(shape))),
        ),
        workflows: workflowsOf(prepared.plan),
        modules: {
          ...modules,
          launch,
          files: new Map([...modules.files, ...prepared.assets.files]),
          carried: new Map([...(modules.carried ?? []), ...prepared.assets.shipped]),
        },
      };
    });
  }

  /** Does the work of a plain `build` before it is asked for, but installs nothing. That build reports any fault. */
  buildAhead(diagram: Diagram): void {
    this.inTurn(async () => {
      if (this.toolchainOf(diagram) !== this.toolchains.typescript) return;
      const { plan, diagnostics } = await this.preparer.prepare(diagram);
      if (!hasErrors(diagnostics)) await this.toolchains.typescript.build(plan, {});
    }).catch(() => undefined);
  }

  /** Writes a build into the temp folder, to be run from there. */
  stage(modules: Modules): Launch {
    this.output.show(modules);
    return modules.launch(this.output.path);
  }

  /** The files, beside the diagram's own, that the last build read. */
  inputs(): string[] {
    return [
      ...this.preparer.sources,
      ...Object.values(this.toolchains).flatMap((toolchain) => toolchain.filesRead?.() ?? []),
    ];
  }

  /** Of its only check or build, which found no error. */
  patchBasis(): PatchBasis | undefined {
    const { lastPlanned } = this.preparer;
    return lastPlanned && this.toolchains.typescript.patchBasis(lastPlanned.plan);
  }

  /** See `Toolchain.heldLaunch`. Keys, approvals and Python must be arranged as the process starts, so those diagrams have none. */
  heldLaunch(diagram: Diagram): Launch | undefined {
    for (const shape of diagram.shapes.values())
      if (whoAnswers(shape) || isPython(shape) || ownField(shape, "source") !== undefined) return undefined;
    const held = this.toolchainOf(diagram).heldLaunch?.(this.output.path);
    return held && { ...held, env: { ...readEnvFile(dirname(this.path)).env, ...held.env } };
  }

  /** Ends the toolchain's processes, and keeps what has been staged. */
  release(): Promise<void> {
    return this.inTurn(() => this.forgetFiles());
  }

  async dispose(): Promise<void> {
    await this.release();
    removeTempFolder(this.tempFolder);
  }

  private toolchainOf(diagram: Diagram): Toolchain {
    return pythonEntryOf(diagram) ? pythonScript : this.toolchains[languageNameOf(diagram)];
  }

  private async forgetFiles(): Promise<void> {
    await Promise.all(Object.values(this.toolchains).map((toolchain) => toolchain.dispose()));
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async ensurePackages(needs: Prepared["needs"], work: TaskControl): Promise<Diagnostic | undefined> {
    try {
      for (const [path, settings] of needs)
        if (settings.dependencies && (await (await packagesOf(path)).ensure(settings, work))) await this.forgetFiles();
      return undefined;
    } catch (cause) {
      if (cause instanceof PackageError) return error("install-failed", cause.message);
      throw cause;
    }
  }

  private async checkPrepared({ plan, report }: Prepared): Promise<CheckResult> {
    const result = await this.toolchainOf(plan.diagram).check(plan);
    return { ...result, diagnostics: report(result.diagnostics) };
  }
}
