import { editor, type IPosition, type IRange, languages, Range, Uri } from "monaco-editor/editor";
import type { Fix } from "../../common/base/diagnostic.ts";
import { fixesOf } from "../../common/base/diagnostic.ts";
import { messageOf } from "../../common/base/text.ts";
import { applyChanges } from "../../common/edit/changes.ts";
import type { Answer, Asked, CodePoint, Documented, Question, TextRange } from "../../common/protocol/language.ts";
import { runFix } from "../actions/problems.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";
import { ShapeModels } from "./models.ts";
import { TEMPLATE_LANGUAGE } from "./template-language.ts";
import { modelOfText, TEXT_SCHEME, textOfModel } from "./text-models.ts";
import { TSX_LANGUAGE } from "./tsx-language.ts";

export type LanguageNeeds = "connection" | "overlays" | "documents" | "folder" | "navigation" | "packages";

const IN_SHAPES = ["typescript", TSX_LANGUAGE, "python"].map((language) => ({ language, scheme: "shape" }));
const IN_FILES = ["typescript", TSX_LANGUAGE, "javascript"].map((language) => ({ language, scheme: TEXT_SCHEME }));
const LANGUAGE = [...IN_SHAPES, ...IN_FILES];
/** Anywhere else a slash divides, or starts a comment. */
const IN_IMPORT_PATH = /\b(from|import|require)\s*\(?\s*["'][^"']*$/;
const FIX_COMMAND = "shapewright.fix";
/** In the order in which the Language Server Protocol numbers them, from 1. */
const KINDS =
  "Text Method Function Constructor Field Variable Class Interface Module Property Unit Value Enum Keyword Snippet Color File Reference Folder EnumMember Constant Struct Event Operator TypeParameter".split(
    " ",
  ) as (keyof typeof languages.CompletionItemKind)[];

function rangeOf({ line, column, endLine, endColumn }: TextRange): IRange {
  return new Range(line, column, endLine, endColumn);
}

function markdown(value: string | undefined): { value: string } | undefined {
  return value ? { value } : undefined;
}

type Ask = <Name extends Question>(
  model: editor.ITextModel,
  question: Name,
  asked: (shape: string) => Asked<Name>,
) => Promise<Answer<Name> | null>;

function at({ lineNumber, column }: IPosition): (shape: string) => CodePoint {
  return (shape) => ({ shape, line: lineNumber, column });
}

function provideHelp(ask: Ask): void {
  let completed: editor.ITextModel | undefined;
  const provider: languages.CompletionItemProvider = {
    triggerCharacters: [".", '"', "'", "/"],
    async provideCompletionItems(model, position, { triggerCharacter }): Promise<languages.CompletionList> {
      const before = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
      if (triggerCharacter === "/" && !IN_IMPORT_PATH.test(before)) return { suggestions: [] };
      const { startColumn } = model.getWordUntilPosition(position);
      const word = new Range(position.lineNumber, startColumn, position.lineNumber, position.column);
      completed = model;
      const suggestions = ((await ask(model, "complete", at(position))) ?? []).map(
        ({ label, kind, text, range, from, also, ...order }) => ({
          ...order,
          label: { label, description: from },
          kind: languages.CompletionItemKind[KINDS[kind - 1] ?? "Text"],
          insertText: text,
          range: range ? rangeOf(range) : word,
          additionalTextEdits: also && [{ range: rangeOf(also), text: also.text }],
        }),
      );
      return { suggestions };
    },
    async resolveCompletionItem(item): Promise<languages.CompletionItem> {
      const label = typeof item.label === "string" ? item.label : item.label.label;
      const found = completed && (await ask(completed, "describe", () => ({ label })));
      return { ...item, detail: found?.label, documentation: markdown(found?.documentation) };
    },
  };
  languages.registerCompletionItemProvider(LANGUAGE, provider);
  languages.registerCompletionItemProvider(TEMPLATE_LANGUAGE, { ...provider, triggerCharacters: [".", "{"] });
  languages.registerHoverProvider(LANGUAGE, {
    provideHover: async (model, position) => {
      const value = await ask(model, "hover", at(position));
      return value ? { contents: [{ value }] } : null;
    },
  });
  languages.registerSignatureHelpProvider(LANGUAGE, {
    signatureHelpTriggerCharacters: ["(", ","],
    signatureHelpRetriggerCharacters: [")"],
    provideSignatureHelp: async (model, position) => {
      const help = await ask(model, "signature", at(position));
      if (!help) return null;
      const documented = ({
        label,
        documentation,
      }: Documented): languages.ParameterInformation & { label: string } => ({
        label,
        documentation: markdown(documentation),
      });
      const signatures = help.signatures.map((signature) => ({
        ...documented(signature),
        parameters: signature.parameters.map(documented),
      }));
      return { value: { ...help, signatures }, dispose: () => undefined };
    },
  });
}

function provideNavigation(app: Uses<"documents" | "folder" | "navigation">, ask: Ask): void {
  const locate =
    (question: "definition" | "references") =>
    async (model: editor.ITextModel, position: IPosition): Promise<languages.Location[]> => {
      const models = ShapeModels.ownerOf(model.uri)?.models;
      return ((await ask(model, question, at(position))) ?? []).flatMap((location) => {
        const range = rangeOf(location);
        if ("shape" in location) {
          const shape = models?.diagram.store.shapes.get(location.shape);
          return models && shape ? { uri: models.modelOf(shape).uri, range } : [];
        }
        const open = app.documents.texts.value.find(({ path }) => path === location.path);
        if (open) return { uri: modelOfText(app, open).uri, range };
        const uri = Uri.file(location.path);
        const outside =
          editor.getModel(uri) ??
          editor.createModel(location.text, /\.pyi?$/.test(location.path) ? "python" : "typescript", uri);
        if (outside.getValue() !== location.text) outside.setValue(location.text);
        return { uri, range };
      });
    };
  languages.registerDefinitionProvider(LANGUAGE, { provideDefinition: locate("definition") });
  languages.registerReferenceProvider(LANGUAGE, { provideReferences: locate("references") });
  editor.registerEditorOpener({
    openCodeEditor(source, uri, place): boolean {
      const owner = ShapeModels.ownerOf(uri);
      const start = place && ("lineNumber" in place ? place : Range.getStartPosition(place));
      const target = { line: start?.lineNumber ?? 1, column: start?.column };
      const path = textOfModel(app, uri)?.path ?? uri.fsPath;
      const isOwnFile = app.folder.relativeOf(path)?.search(/(node_modules|site-packages)\//) === -1;
      if (owner) app.navigation.reveal(owner.models.diagram, owner.shape.id, target);
      else if (isOwnFile || [uri, source.getModel()?.uri].some((end) => end?.scheme === TEXT_SCHEME))
        app.navigation.showFile({ path, ...target });
      // From a shape, a package's declarations are shown within the editor, so that the canvas stays in view.
      else source.trigger("", "editor.action.peekDefinition", undefined);
      return true;
    },
  });
}

function provideEdits(app: Uses<LanguageNeeds>): void {
  languages.registerDocumentFormattingEditProvider([...IN_SHAPES, { scheme: TEXT_SCHEME }], {
    async provideDocumentFormattingEdits(model): Promise<languages.TextEdit[]> {
      const path = ShapeModels.stylePathOf(model) ?? textOfModel(app, model.uri)?.path ?? "";
      try {
        const { text, unread } = await app.connection.host.formatCode(path, model.getValue());
        if (unread)
          app.overlays.notify({ tone: "warning", message: `Formatted without the project's settings. ${unread}` });
        return [{ range: model.getFullModelRange(), text }];
      } catch (error) {
        app.overlays.notify({ tone: "warning", message: `The code was not formatted. ${messageOf(error)}` });
        return [];
      }
    },
  });
  languages.registerRenameProvider(IN_SHAPES, {
    async provideRenameEdits(model, position, name): Promise<languages.WorkspaceEdit & languages.Rejection> {
      const owner = ShapeModels.ownerOf(model.uri);
      if (!owner) return { edits: [] };
      const { diagram } = owner.models;
      const before = diagram.settle();
      try {
        const changes = await app.connection.ask(diagram.id, "rename", { ...at(position)(owner.shape.id), name });
        if (!changes || before !== diagram.history.state)
          return { edits: [], rejectReason: "The code changed meanwhile. Try again." };
        diagram.edit((store) => applyChanges(store, changes));
        diagram.multiShapeEdit = { before, after: diagram.history.state };
        return { edits: [] };
      } catch (error) {
        return { edits: [], rejectReason: messageOf(error) };
      }
    },
  });
  editor.registerCommand(FIX_COMMAND, (_, diagram: OpenDiagram, fix: Fix) =>
    app.overlays.attempt(() => runFix(app, diagram, fix)),
  );
  languages.registerCodeActionProvider(
    { scheme: "shape" },
    {
      provideCodeActions(model, range): languages.CodeActionList {
        const owner = ShapeModels.ownerOf(model.uri);
        const diagram = owner?.models.diagram;
        const here =
          diagram?.diagnosticsByShape.value
            .get(owner?.shape.id)
            ?.filter(({ line = 0 }) => line >= range.startLineNumber && line <= range.endLineNumber) ?? [];
        const fixes = new Map(here.flatMap(fixesOf).map((fix) => [fix.title, fix]));
        const actions = [...fixes].map(([title, fix]) => ({
          title,
          kind: "quickfix",
          isPreferred: true,
          command: { id: FIX_COMMAND, title, arguments: [diagram, fix] },
        }));
        return { actions, dispose: () => undefined };
      },
    },
  );
}

let isProvided = false;

/** Gives every editor of this window the host's answers about code. */
export function provideLanguageFeatures(app: Uses<LanguageNeeds>): void {
  if (isProvided) return;
  isProvided = true;
  const ask: Ask = async (model, question, asked) => {
    const owner = ShapeModels.ownerOf(model.uri);
    const id = owner?.models.diagram.id ?? textOfModel(app, model.uri)?.id;
    // Typing goes on without help while the host is away.
    return id === undefined ? null : app.connection.ask(id, question, asked(owner?.shape.id ?? "")).catch(() => null);
  };
  provideHelp(ask);
  provideNavigation(app, ask);
  provideEdits(app);
}
