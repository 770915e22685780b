import type { Project } from "typescript/async";
import type * as Lsp from "vscode-languageserver-protocol";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import type { Answer, Asked, Question } from "../../../common/protocol/language.ts";
import { findPython, type Python, PythonMissingError } from "../../../runtime/python/find.ts";
import type { Plan } from "../core/plan/types.ts";
import { warning } from "../core/problems.ts";
import type { Guest } from "../typescript/link/guest.ts";
import type { Linked } from "../typescript/link/link.ts";
import type { GuestSite, StandIn } from "../typescript/link/stand-in.ts";
import type { Layout, SourceFile } from "../typescript/names/source-file.ts";
import { explain } from "./explain.ts";
import { PythonLanguage, usageOf } from "./language.ts";
import { Program } from "./program.ts";
import { Pyright } from "./pyright.ts";
import { SharedTypes } from "./shared-types.ts";
import { StandIns } from "./stand-ins.ts";
import { analyze, type PythonFacts } from "./syntax.ts";
import { type View, viewOf } from "./view.ts";

/** The Python shapes of a TypeScript diagram. */
export class PythonGuest implements Guest {
  private readonly types = new SharedTypes();
  private readonly pyright: Pyright;
  private readonly language: PythonLanguage;
  private facts = new Map<string, PythonFacts>();
  private current: { plan: Plan; program: Program; standIns: StandIns } | undefined;
  /** Pyright's findings by path, while nothing has changed. */
  private found: Map<string, readonly Lsp.Diagnostic[]> | undefined;
  private lacksModule = false;
  private confirmedIn: Project | undefined;

  constructor(folder: string) {
    this.pyright = new Pyright(folder);
    this.language = new PythonLanguage(this.pyright);
  }

  private get read(): NonNullable<PythonGuest["current"]> {
    if (!this.current) throw new Error("No plan has been read.");
    return this.current;
  }

  begin(plan: Plan): string {
    const earlier = this.facts;
    this.facts = new Map();
    const program = new Program(plan, (code) => {
      const facts = this.facts.get(code) ?? earlier.get(code) ?? analyze(code);
      this.facts.set(code, facts);
      return facts;
    });
    this.current = { plan, program, standIns: new StandIns(plan, program, ({ unit }) => this.types.of(unit)) };
    return JSON.stringify([...program.byName.values()].map(({ name, shape, code }) => (shape ? name : [name, code])));
  }

  standInFor(shape: Shape, site: GuestSite): StandIn | undefined {
    const source = this.read.program.ofShapes.get(shape);
    return source && this.read.standIns.of(source, shape, site);
  }

  questions(linked: Linked, layout: Layout): [string, string] {
    return this.types.questions(this.read.program, linked, layout);
  }

  async confirm(project: Project, folder: string, linked: Linked, files: readonly SourceFile[]): Promise<boolean> {
    if (project === this.confirmedIn) return true;
    const isSettled = await this.types.confirm(project, folder, this.read.program, linked, files);
    this.confirmedIn = project;
    return isSettled;
  }

  async check(linked: Linked): Promise<Diagnostic[]> {
    const { program, standIns } = this.read;
    const [python, missing] = this.python();
    // Pyright does not notice a package that has been installed since it looked.
    if (this.lacksModule) {
      await this.pyright.lookAgain().catch(() => this.stop());
      this.found = undefined;
    }
    const { view, found } = await this.withPyright(async (shown) => {
      const findings = this.found ?? new Map<string, readonly Lsp.Diagnostic[]>();
      for (const [path, { shape }] of this.found ? [] : shown.sources)
        if (shape)
          findings.set(
            path,
            (await this.pyright.request<{ items: Lsp.Diagnostic[] }>("diagnostic", path))?.items ?? [],
          );
      return { view: shown, found: findings };
    });
    const explained = [...view.sources].flatMap(([path, { shape, unit }]) => {
      const findings = { program, linked, python, types: this.types.of(unit) };
      return shape ? (found.get(path) ?? []).flatMap((item) => explain(item, shape, findings)) : [];
    });
    this.found = found;
    this.lacksModule = explained.some(({ code }) => code === "missing-module");
    return [...missing, ...program.diagnostics, ...standIns.unused(), ...explained];
  }

  async ask<Name extends Question>(
    linked: Linked,
    question: Name,
    asked: Asked<Name>,
  ): Promise<Answer<Name> | undefined> {
    const { program } = this.read;
    if (question === "relatives" && "shape" in asked) return usageOf({ program, linked }, asked.shape) as Answer<Name>;
    if (question === "results") return undefined;
    return this.withPyright(async (view) =>
      this.language.ask({ program, linked, view, types: this.types }, question, asked),
    );
  }

  filesRead(): string[] {
    return [...(this.current?.program.byName.values() ?? [])].flatMap(({ file }) => file?.path ?? []);
  }

  stop(): void {
    this.pyright.stop();
    this.found = undefined;
  }

  private python(): [Python | undefined, Diagnostic[]] {
    const { plan, program } = this.read;
    try {
      return [findPython([plan.root.folder]), []];
    } catch (cause) {
      if (!(cause instanceof PythonMissingError)) throw cause;
      const [shape] = program.ofShapes.keys();
      return [undefined, [warning("missing-python", cause.message, { shape: shape?.id })]];
    }
  }

  private async withPyright<Result>(work: (view: View) => Promise<Result>, isRetry = false): Promise<Result> {
    const { program } = this.read;
    const view = viewOf(program, this.types);
    const roots = [...new Set([...program.byName.values()].map(({ file, unit }) => file?.root ?? unit.folder))];
    try {
      if (await this.pyright.show(view.texts, { python: this.python()[0], roots })) this.found = undefined;
      return await work(view);
    } catch (error) {
      // The server may have died; a fault of any other kind will come again.
      if (isRetry || this.pyright.process?.isRunning) throw error;
      this.stop();
      return this.withPyright(work, true);
    }
  }
}
