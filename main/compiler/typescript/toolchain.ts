import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { hasErrors } from "../../../common/base/diagnostic.ts";
import type { JsonSchema } from "../../../common/base/json-schema.ts";
import { isPython } from "../../../common/kinds/traits.ts";
import type { Answer, Asked, Question } from "../../../common/protocol/language.ts";
import type { Launch } from "../../platform/launch.ts";
import { launchHeld, launchModule } from "../../platform/launch.ts";
import { realPath } from "../../platform/paths.ts";
import type { TaskControl } from "../../platform/task.ts";
import { SyncedFolder } from "../../platform/temp-folder.ts";
import type { Plan } from "../core/plan/types.ts";
import { typeErrorAsWarning } from "../core/problems.ts";
import type { CheckResult, Modules, Toolchain } from "../core/toolchain.ts";
import { Bundler, ENTRY, ownFilesOf } from "./bundle/bundler.ts";
import { declarationsOf } from "./bundle/declarations.ts";
import { startEsbuild, stopEsbuild } from "./bundle/esbuild.ts";
import { explain } from "./check/explain.ts";
import { LinkedFiles } from "./check/linked-files.ts";
import { withMissingArguments } from "./check/missing-arguments.ts";
import { withFieldFixes } from "./check/missing-fields.ts";
import { OutsideErrors } from "./check/outside-errors.ts";
import { needsParts } from "./check/parts.ts";
import { entryExports, linkPackageFolders, projectFiles, projectSettings, tempLayout } from "./check/project.ts";
import { needsSecondOpinion } from "./check/second-opinion.ts";
import { TypeChecker, type TypeScriptDiagnostic } from "./check/type-checker.ts";
import type { Checked } from "./check/type-declarations.ts";
import { goSettingsFor } from "./go-settings.ts";
import { LanguageService, type Sources } from "./language/service.ts";
import { generateSources } from "./link/generate.ts";
import { type Guest, GuestSlot } from "./link/guest.ts";
import { type FileNames, link } from "./link/link.ts";
import { uncalledWorkflows } from "./link/uncalled-workflows.ts";
import type { Architecture } from "./linked/architecture.ts";
import { linkRuntimePackages } from "./names/runtime-files.ts";
import { FileExports, linkedPaths, linkedTexts } from "./outside/file-exports.ts";
import { noteProgram } from "./outside/lookups.ts";
import { membersOf } from "./outside/member-exports.ts";
import { emitsMetadata } from "./outside/metadata.ts";
import type { ProjectSettings } from "./outside/options.ts";
import { followImports, type Outside, reachOutside } from "./outside/reach.ts";
import { type Source, SourceReader } from "./outside/reader.ts";
import { type PatchBasis, patchBasisOf } from "./patch-basis.ts";
import { findAbsentValues } from "./probes/absent-values.ts";
import { packetSchemas } from "./probes/packet-schemas.ts";
import { Probes } from "./probes/probes.ts";
import { readService } from "./service/outline.ts";
import { Analyzer, MANY_SHAPES } from "./syntax/analyze.ts";

/** The generated sources, before they are made a project. */
interface Generated extends Sources {
  /** As it was given. The linked one may have more shapes. */
  readonly plan: Plan;
  readonly roots: readonly string[];
  /** What on the disk they were generated for: decorator metadata, and what the entry file and linked files export. */
  readonly surroundings: string;
}

export class TypeScriptToolchain implements Toolchain {
  private readonly folder: SyncedFolder;
  private readonly checker: TypeChecker;
  private readonly bundler: Bundler;
  private readonly language: LanguageService;
  private readonly linkedFiles: LinkedFiles;
  private readonly guest: GuestSlot;
  private readonly once: boolean;
  private readonly analyzer = new Analyzer();
  private readonly probes = new Probes();
  private readonly outsideErrors = new OutsideErrors();
  private written: Generated | undefined;
  private settings: ProjectSettings | undefined;
  private reader = new SourceReader();
  private imported: readonly string[] = [];

  constructor(folder: string, loadGuest: () => Promise<Guest>, once = false) {
    this.once = once;
    this.guest = new GuestSlot(loadGuest);
    this.folder = new SyncedFolder(folder);
    this.checker = new TypeChecker(folder);
    this.bundler = new Bundler(folder);
    this.language = new LanguageService(folder, () => this.checker.project);
    this.linkedFiles = new LinkedFiles(`${folder}-linked`);
  }

  modulePaths(plan: Plan): string[] {
    return plan.units.flatMap(({ fileName }) => [`${fileName}.mjs`, `${fileName}.mjs.map`]);
  }

  check(plan: Plan): Promise<CheckResult> {
    return this.recovering(async () => {
      const own = this.write(plan).then((sources) => this.checkWritten(sources, false));
      const ofShapes = own.then(({ diagnostics }) => diagnostics);
      const all = plan.linked.length > 0 ? this.linkedFiles.check(plan, this.reader, ofShapes) : ofShapes;
      // Neither may still be at work when a failure of the other is recovered from.
      await Promise.allSettled([ofShapes, all]);
      return { diagnostics: await all, generated: (await own).generated };
    });
  }

  architecture(plan: Plan): Architecture {
    return this.linkedFiles.read(plan, new SourceReader());
  }

  async build(plan: Plan, work: TaskControl): Promise<CheckResult & { modules?: Modules }> {
    const [checked, bundled, declaring] = await this.recovering(async () => {
      const sources = await this.write(plan, work, () => startEsbuild(this.once ? goSettingsFor(plan).bundler : {}));
      const { linked, files } = sources;
      if (files.length > MANY_SHAPES) work.onProgress?.("Checking types and bundling…");
      // Bundling needs no types, so it runs beside the check.
      const bundling = hasErrors(linked.diagnostics) ? undefined : this.bundler.bundle(linked.plan, files, this.reader);
      const typed = this.typeErrors(sources);
      // The declarations take the first core that is free, unless there is too much to hold at once.
      const declaring = Promise.race(needsParts(files.length) ? [typed] : [typed, bundling]).then(() =>
        declarationsOf(plan, sources, this.folder.path, this.checker, this.reader),
      );
      const bundled = this.once && needsParts(files.length) ? bundling?.then(stopEsbuild) : bundling;
      const reading = Promise.all([bundled, declaring.catch(() => undefined)]);
      return [await this.checkWritten(sources, true, typed, reading), await bundling, declaring] as const;
    });
    const { diagnostics, generated, linked, outline } = checked;
    const modules = bundled?.modules;
    const found = plan.variant.unchecked && modules ? diagnostics.map(typeErrorAsWarning) : diagnostics;
    if (hasErrors(found)) return { diagnostics: found, generated };
    const types = modules && (await declaring);
    return {
      diagnostics: [...found, ...(bundled?.diagnostics ?? []), ...(types?.diagnostics ?? [])],
      generated,
      outline,
      modules: modules && {
        ...modules,
        uncalled: uncalledWorkflows(linked),
        files: types ? new Map([...types.files, ...modules.files]) : modules.files,
        launch: (folder) => launchModule(join(folder, modules.entry)),
      },
    };
  }

  filesRead(): string[] {
    return [
      ...new Set([
        ...this.checker.filesRead(),
        ...this.imported,
        ...(this.guest.current?.filesRead() ?? []),
        ...this.linkedFiles.filesRead,
        ...this.reader.tsconfigs.filesRead,
      ]),
    ];
  }

  patchBasis(plan: Plan): PatchBasis | undefined {
    if (this.written?.plan !== plan || !this.settings || this.guest.current) return undefined;
    return patchBasisOf(this.folder.path, this.written, this.settings, this.bundler.last);
  }

  heldLaunch(folder: string): Launch {
    return launchHeld(join(folder, ENTRY));
  }

  async analyse(plan: Plan): Promise<CheckResult & Sources & { outside: Outside }> {
    const checked = await this.recovering(async () => this.checkWritten(await this.write(plan), true));
    const shipped = plan.assets.flatMap(({ source }) => source ?? []);
    const reached = reachOutside(
      this.reader,
      this.shapesOf(checked),
      ownFilesOf(plan),
      realPath(plan.root.folder),
      shipped,
    );
    return { ...checked, outside: { ...reached, tsconfig: this.reader.importerOf(plan.root).tsconfig } };
  }

  async ask<Name extends Question>(plan: Plan, question: Name, asked: Asked<Name>): Promise<Answer<Name>> {
    const resultsOf = question === "results" && "shape" in asked ? asked.shape : undefined;
    const probed = resultsOf === undefined ? plan : { ...plan, variant: { ...plan.variant, resultsOf } };
    const sources = await this.recovering(() => this.write(probed));
    const ofGuest = await this.guest.ask(sources.linked, question, asked);
    return ofGuest === undefined ? this.language.ask(sources, question, asked) : ofGuest;
  }

  packetSchemas(plan: Plan): Promise<Map<string, JsonSchema>> {
    return this.inspect(plan, ({ project, folder, files }) => packetSchemas(project.checker, folder, files));
  }

  /** Lets `read` question TypeScript about the generated sources. */
  inspect<Result>(plan: Plan, read: (checked: Checked) => Promise<Result>): Promise<Result> {
    return this.recovering(async () => read(this.seen(await this.write(plan))));
  }

  async dispose(): Promise<void> {
    this.language.stop();
    this.guest.current?.stop();
    await Promise.all([this.checker.close(), this.linkedFiles.close()]);
  }

  private async recovering<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Error && error.name === "AbortError") throw error;
      // The TypeScript process may have died; a fault of any other kind will come again.
      await Promise.all([this.checker.close(), this.linkedFiles.close()]);
      return work();
    }
  }

  /** The files stay as they are until `reading` is over. */
  private async checkWritten(
    sources: Sources,
    needsOutline: boolean,
    typed = this.typeErrors(sources),
    reading?: Promise<unknown>,
  ): Promise<CheckResult & Sources> {
    const { linked, files, texts } = sources;
    const noting = noteProgram(this.checker.project.program, this.folder.path, files);
    const [raw, ofGuest = []] = await Promise.all([typed, this.guest.current?.check(linked), reading, noting]);
    const gaps = await findAbsentValues(this.checker.project, this.folder.path, files, linked.plan.diagram);
    const outside = await this.outsideErrors.among(
      raw,
      this.folder.path,
      this.reader,
      this.reader.importerOf(linked.plan.root).tsconfig,
    );
    const own = needsSecondOpinion(sources, raw, this.folder.path)
      ? await this.ordinarySources(linked.plan)
      : { ...sources, raw };
    const inFolder = own.raw.filter(({ fileName = "" }) => join(fileName).startsWith(this.folder.path));
    const explained = explain([...inFolder, ...outside.linked], own.files, this.folder.path, own.linked);
    const named = await withMissingArguments(explained, this.seen(own));
    const found = await withFieldFixes(named, linked.plan, (variant) =>
      this.write({ ...linked.plan, variant }).then((written) => this.seen(written)),
    );
    const generated = Object.fromEntries(
      files.flatMap(({ module, text }) => (module?.origins ? [[module.shape.id, text]] : [])),
    );
    const { outline, unfit } = await readService(this.seen(sources), needsOutline);
    return {
      linked,
      files,
      texts,
      generated,
      outline,
      diagnostics: [
        ...linked.diagnostics,
        ...this.reader.diagnostics,
        ...found,
        ...ofGuest,
        ...gaps,
        ...outside.warnings,
        ...unfit,
      ],
    };
  }

  private seen(sources: Sources): Checked {
    return { ...sources, project: this.checker.project, folder: this.folder.path };
  }

  private typeErrors({ linked, files }: Sources): Promise<readonly TypeScriptDiagnostic[]> {
    return this.checker.diagnostics(files, linked.plan.root.tsconfig !== undefined);
  }

  private shapesOf({ files }: Sources): Source[] {
    return files.flatMap((file) => this.reader.ofShape(file) ?? []);
  }

  private async ordinarySources(plan: Plan): Promise<Sources & { raw: readonly TypeScriptDiagnostic[] }> {
    const sources = await this.write({ ...plan, variant: { neverTraced: true } });
    const raw = await this.typeErrors(sources);
    await this.write(plan);
    return { ...sources, raw };
  }

  /** Generates the sources and writes them, until the steps' types agree with how they are called. */
  private async write(plan: Plan, work: TaskControl = {}, meanwhile?: () => Promise<void>): Promise<Sources> {
    const reader = new SourceReader(this.reader, linkedTexts(plan));
    this.reader = reader;
    const { tsconfig } = reader.importerOf(plan.root);
    const entry = entryExports(plan);
    const fileExports = new FileExports(reader, this.analyzer);
    const exports = new Map([...linkedPaths(plan)].map(([shape, path]) => [shape, fileExports.of(path)]));
    const ofGuest = await this.guest.begin(plan);
    const { current: guest } = this.guest;
    const names = { exports, membersOf: membersOf(plan, fileExports), standInFor: guest?.standInFor.bind(guest) };
    const inPlan = plan.units.flatMap(({ assembly }) => assembly ?? []);
    const metadata = plan.units.map((unit) => emitsMetadata(reader.importerOf(unit).tsconfig));
    const surroundings = JSON.stringify([metadata, entry, [...exports.values()], inPlan.map(names.membersOf), ofGuest]);
    if (!this.checker.canShow(reader.texts)) await this.checker.close();
    if (!this.checker.started) {
      this.settings = projectSettings(plan, this.folder.path, tsconfig);
      this.folder.sync(new Map(projectFiles(this.settings, [])));
      this.checker.start(this.once ? goSettingsFor(plan).checker : {});
      this.written = undefined;
    }
    let sources = this.written?.plan === plan && this.written.surroundings === surroundings ? this.written : undefined;
    this.written = undefined;
    if (!sources)
      await this.analyzer.read(
        plan.units.flatMap(({ shapes }) => shapes.flatMap((shape) => (isPython(shape) ? [] : (shape.code ?? "")))),
        work,
      );
    // A workflow that turns async can turn its callers async, one workflow a round at the worst. Function steps take two more.
    for (let rounds = plan.units.reduce((sum, unit) => sum + unit.workflows.length, 3); ; rounds--) {
      sources ??= { ...this.generate(plan, entry, names), plan, surroundings };
      const imported = followImports(reader, this.shapesOf(sources));
      const settings = projectSettings(plan, this.folder.path, tsconfig, imported);
      const isNewProject = !isDeepStrictEqual(settings, this.settings);
      [this.settings, this.imported] = [settings, [...imported.sources.keys()]];
      const texts = new Map([...sources.texts, ...projectFiles(settings, sources.roots)]);
      await this.checker.started;
      const changes = this.folder.sync(texts);
      const [folders, temp] = [plan.units.map(({ folder }) => folder), this.folder.path];
      const linked = [linkPackageFolders(folders, temp), linkRuntimePackages(sources.files, temp)];
      const updated = this.checker.update(changes, isNewProject || linked.includes(true), reader.texts);
      if ((await Promise.all([updated, meanwhile?.()]))[0]) this.language.stop();
      const settled = await Promise.all([
        this.probes.confirm(this.checker.project, this.folder.path, sources.files),
        guest?.confirm(this.checker.project, this.folder.path, sources.linked, sources.files) ?? true,
      ]);
      if (settled.every(Boolean) || rounds === 0) {
        this.written = sources;
        return { ...sources, texts };
      }
      sources = undefined;
    }
  }

  private generate(plan: Plan, entry: string, names: FileNames): Omit<Generated, "plan" | "surroundings"> {
    const linked = link(
      plan,
      this.analyzer,
      this.probes.startRound(),
      (unit) => emitsMetadata(this.reader.importerOf(unit).tsconfig),
      names,
    );
    const layout = tempLayout(linked.plan);
    const files = generateSources(linked, layout, entry);
    const probes = [this.probes.questions(layout)];
    if (this.guest.current) probes.push(this.guest.current.questions(linked, layout));
    const texts = new Map([...files.map(({ path, text }) => [path, text] as const), ...probes]);
    return { linked, files, texts, roots: [...probes.map(([path]) => path), ...linked.plan.units.map(layout.indexOf)] };
  }
}
