import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import type { Project } from "typescript/async";
import type * as Lsp from "vscode-languageserver-protocol";
import { isIdentifier } from "../../../../common/base/names.ts";
import { offsetAt, positionAt, titleOf } from "../../../../common/base/text.ts";
import type { Changes } from "../../../../common/edit/changes.ts";
import type {
  Answer,
  Asked,
  CodeLocation,
  CodePoint,
  Completion,
  Question,
  ShapeUsage,
  TextEdit,
} from "../../../../common/protocol/language.ts";
import { isWithin } from "../../../platform/paths.ts";
import type { Checked } from "../check/type-declarations.ts";
import type { Linked } from "../link/link.ts";
import { filesByPath, linkedSources } from "../link/linked-module.ts";
import { isMember } from "../names/members.ts";
import type { Module } from "../names/module.ts";
import { GLOBAL_HELPERS } from "../names/runtime-files.ts";
import type { SourceFile } from "../names/source-file.ts";
import {
  completionOf,
  describeCompletion,
  inScope,
  MOST_LOCATIONS,
  markdown,
  signaturesOf,
  withoutGenerated,
} from "./answers.ts";
import { planExtraction } from "./extraction.ts";
import { fromLsp, isInBody, toLsp } from "./positions.ts";
import { changesFor } from "./rename.ts";
import { LanguageServer } from "./server.ts";
import { resultsOf, stepFactsOf } from "./step-facts.ts";
import { turnIntoCode } from "./turn-into-code.ts";

/** The sources as they have been written for the diagram's present state. */
export interface Sources {
  readonly linked: Linked;
  readonly files: readonly SourceFile[];
  /** Everything in the folder, by path. */
  readonly texts: ReadonlyMap<string, string>;
}

const KINDS = { hoisted: 3, function: 3, value: 6, data: 6, type: 8 } as const;

function usageOf({ modules }: Linked, id: string): ShapeUsage {
  const all = [...modules.values()].flat();
  const own = all.find(({ shape }) => shape.id === id);
  // A workflow's steps are plain to see on the canvas.
  const usesOf = ({ imports }: Module): string[] =>
    imports.filter(({ isStep }) => !isStep).map(({ binding: { shape } }) => (isMember(shape) && shape.in) || shape.id);
  return {
    uses: [...new Set(own ? usesOf(own) : [])],
    usedBy: all.filter((module) => usesOf(module).includes(id)).map(({ shape }) => shape.id),
  };
}

function outsideError(file: string): Error {
  return new Error(`That name is also in ${basename(file)}, outside the diagram, so it cannot be renamed here.`);
}

/** Answers the editor's questions, in the diagram's terms. */
export class LanguageService {
  private readonly folder: string;
  private readonly project: () => Project;
  private server: LanguageServer | undefined;
  private lastCompletions: readonly Lsp.CompletionItem[] = [];

  constructor(folder: string, project: () => Project) {
    this.project = project;
    this.folder = folder;
  }

  async ask<Name extends Question>(sources: Sources, question: Name, asked: Asked<Name>): Promise<Answer<Name>> {
    const checked = (): Checked => ({ ...sources, folder: this.folder, project: this.project() });
    const answers: { [Each in Question]: (asked: Asked<Each>) => Promise<Answer<Each>> } = {
      complete: (at) => this.complete(sources, at),
      describe: ({ label }) => describeCompletion(this.server, this.lastCompletions, label),
      hover: async (at) =>
        markdown((await this.requestAt<{ contents: Lsp.MarkupContent }>(sources, "hover", at))?.contents) ?? null,
      signature: async (at) => signaturesOf(await this.requestAt(sources, "signatureHelp", at)),
      definition: (at) => this.locate(sources, "definition", at),
      references: (at) => this.locate(sources, "references", at),
      rename: (at) => this.rename(sources, at),
      relatives: async ({ shape }) => ({ ...usageOf(sources.linked, shape), step: stepFactsOf(sources.linked, shape) }),
      results: async ({ shape }) => resultsOf(sources.linked, shape),
      turnIntoCode: ({ shape }) => turnIntoCode(shape, checked()),
      extract: (selection) => planExtraction(selection, checked()),
    };
    return answers[question](asked);
  }

  stop(): void {
    this.server?.stop();
    this.server = undefined;
  }

  private fileOf({ files }: Sources, shape: string): SourceFile | undefined {
    const own = files.filter(({ module }) => module?.shape.id === shape);
    return linkedSources(own)[0] ?? own[0];
  }

  private async request<Result>(
    sources: Sources,
    method: string,
    shape: string,
    params: object,
    isRetry = false,
  ): Promise<Result | null> {
    const file = this.fileOf(sources, shape);
    if (!file) return null;
    try {
      this.server ??= new LanguageServer(this.folder);
      // A linked file belongs to its own project too, so one of ours is kept open beside it.
      const generated = sources.files.find(({ module }) => module?.shape.id === shape) ?? file;
      await this.server.show(sources.texts, generated.path);
      await this.server.showOutside(new Map(linkedSources(sources.files).map(({ path, text }) => [path, text])));
      return await this.server.request(`textDocument/${method}`, {
        textDocument: { uri: this.server.uriOf(file.path) },
        ...params,
      });
    } catch (error) {
      // The server may have died; a fault of any other kind will come again.
      if (isRetry) throw error;
      this.stop();
      return this.request(sources, method, shape, params, true);
    }
  }

  private requestAt<Result>(
    sources: Sources,
    method: string,
    at: CodePoint,
    params: object = {},
  ): Promise<Result | null> {
    return this.request(sources, method, at.shape, { position: toLsp(at), ...params });
  }

  private async complete(sources: Sources, at: CodePoint): Promise<Completion[]> {
    const list = await this.requestAt<Lsp.CompletionList>(sources, "completion", at);
    const module = this.fileOf(sources, at.shape)?.module;
    if (!list || !module) return [];
    const generated = sources.files.flatMap(({ path, isRuntime }) => (isRuntime ? [] : path));
    // TypeScript would offer to import from shapes that no arrow makes visible.
    this.lastCompletions = withoutGenerated(inScope(list.items), generated);
    const own = new Map(this.lastCompletions.map((item) => [item.label, completionOf(item)]));
    if (module.link) return [...own.values()];
    // Only names that a shape already uses are imported into it. The rest belong wherever globals do.
    const [takesValues, takesTypes] = [own.has("parseInt"), own.has("Partial")];
    for (const { name, kind, shape } of takesValues || takesTypes
      ? sources.linked.scopes.visibleFrom(module.shape, module.unit)
      : []) {
      const suits = kind === "type" ? takesTypes : takesValues || kind === "data";
      if (suits) own.set(name, { label: name, kind: KINDS[kind], text: name, sortText: "11", from: titleOf(shape) });
    }
    for (const { name } of takesValues ? GLOBAL_HELPERS : [])
      if (!own.has(name)) own.set(name, { label: name, kind: KINDS.function, text: name, sortText: "15" });
    return [...own.values()];
  }

  private finder({ files }: Sources): (uri: string) => SourceFile | undefined {
    const byPath = new Map([...filesByPath(files, this.folder)].map(([path, file]) => [path.toLowerCase(), file]));
    return (uri) => (uri.startsWith("file:") ? byPath.get(fileURLToPath(uri).toLowerCase()) : undefined);
  }

  private isGenerated(uri: string): boolean {
    return (
      isWithin(this.folder.toLowerCase(), fileURLToPath(uri).toLowerCase()) &&
      !uri.includes("/node_modules/") &&
      !uri.endsWith(".d.ts")
    );
  }

  private async locate(sources: Sources, method: "definition" | "references", at: CodePoint): Promise<CodeLocation[]> {
    const found = await this.requestAt<Lsp.Location | Lsp.Location[]>(
      sources,
      method,
      at,
      method === "references" ? { context: { includeDeclaration: true } } : {},
    );
    const fileAt = this.finder(sources);
    const locations = [found ?? []].flat().flatMap(({ uri, range: where }): CodeLocation[] => {
      const [file, range] = [fileAt(uri), fromLsp(where)];
      if (file) return file.module && isInBody(file, range) ? [{ ...range, shape: file.module.shape.id }] : [];
      if (!uri.startsWith("file:") || method === "references" || this.isGenerated(uri)) return [];
      return [{ ...range, path: fileURLToPath(uri), text: readFileSync(new URL(uri), "utf8") }];
    });
    return locations.slice(0, MOST_LOCATIONS);
  }

  /** At a use, TypeScript would only give the compiler's import an alias, so the rename starts from the export. */
  private declarationOf(sources: Sources, at: CodePoint): CodePoint {
    const file = this.fileOf(sources, at.shape);
    const offset = file ? offsetAt(file.text, at) - file.bodyOffset : 0;
    const use = file?.module?.facts.uses.find(({ start, name }) => start <= offset && offset <= start + name.length);
    const binding = file?.module?.imports.find(({ local }) => local === use?.name)?.binding;
    if (binding && isMember(binding.shape)) throw outsideError(binding.shape.file ?? "");
    const home = binding && this.fileOf(sources, binding.shape.id);
    if (!home) return at;
    const start = home.module?.facts.exports.find(({ name }) => name === binding.name)?.start ?? 0;
    return { shape: binding.shape.id, ...positionAt(home.text, home.bodyOffset + start) };
  }

  private async rename(sources: Sources, at: Asked<"rename">): Promise<Changes> {
    if (!isIdentifier(at.name.replace(/^#/, ""))) throw new Error(`"${at.name}" is not a name that TypeScript allows.`);
    const edit = await this.requestAt<Lsp.WorkspaceEdit>(sources, "rename", this.declarationOf(sources, at), {
      newName: at.name,
    });
    const fileAt = this.finder(sources);
    const edited = new Map<SourceFile, TextEdit[]>();
    for (const [uri, edits] of Object.entries(edit?.changes ?? {})) {
      const file = fileAt(uri);
      if (file)
        edited.set(
          file,
          edits.map(({ range, newText }) => ({ ...fromLsp(range), text: newText })),
        );
      else if (!this.isGenerated(uri)) throw outsideError(uri);
    }
    if (edited.size === 0) throw new Error("There is nothing here that can be renamed.");
    return changesFor(edited, sources.linked.plan.diagram);
  }
}
