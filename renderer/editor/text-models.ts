import { effect } from "@preact/signals";
import { editor, Uri } from "monaco-editor/editor";
import type { OpenText } from "../state/documents/open-text.ts";
import type { Uses } from "../state/services.ts";
import { markerOf, modeOfFile, setText } from "./models.ts";

export const TEXT_SCHEME = "text";

const models = new WeakMap<OpenText, editor.ITextModel>();

/** The open file that a model shows. */
export function textOfModel(app: Uses<"documents">, { scheme, query }: Uri): OpenText | undefined {
  return scheme === TEXT_SCHEME ? app.documents.texts.value.find(({ id }) => id === query) : undefined;
}

/** The Monaco model of an open file, kept equal to its text until it is closed. Any number of editors may show it. */
export function modelOfText(app: Uses<"documents">, open: OpenText): editor.ITextModel {
  const known = models.get(open);
  if (known) return known;
  const uri = Uri.file(open.path).with({ scheme: TEXT_SCHEME, query: open.id });
  let shown = open.text.peek();
  const model = editor.createModel(shown, modeOfFile(open.name), uri);
  models.set(open, model);
  model.setEOL(editor.EndOfLineSequence.LF);
  model.onDidChangeContent(() => {
    shown = model.getValue(editor.EndOfLinePreference.LF, true);
    open.text.value = shown;
  });
  const stops = [
    effect(() => editor.setModelMarkers(model, "shapewright", open.diagnostics.value?.map(markerOf) ?? [])),
    // A reload is an edit like any other, so Undo brings back what was shown before.
    effect(() => void (open.text.value !== shown && setText(model, open.text.value, true))),
    effect(() => {
      if (app.documents.texts.value.includes(open)) return;
      for (const stop of stops) stop();
      model.dispose();
    }),
  ];
  return model;
}
