// Monaco finds a text's tokens while the window is idle, which a busy machine puts off. Until it has reached a line,
// that line has no colours, closes no brackets and gets no indent, so the same keys would write another text.
import { editor } from "monaco-editor/editor";
import { LANGUAGES } from "../../common/diagram/languages.ts";

/** Further down, catching up would stall the window. */
const COLOURED_AT_ONCE = 2000;

/** Monaco would fetch a language's rules only once a text in it is shown, and the first keys could come sooner. */
export async function loadShapeLanguages(): Promise<void> {
  await Promise.allSettled(Object.keys(LANGUAGES).map((language) => editor.colorize("", language, {})));
}

function colourUpTo(view: editor.ICodeEditor, line = 0): void {
  const model = view.getModel();
  if (model && line > 0 && line <= COLOURED_AT_ONCE) editor.colorizeModelLine(model, line);
}

export function colourVisibleLines(view: editor.ICodeEditor): void {
  colourUpTo(view, view.getVisibleRanges().at(-1)?.endLineNumber);
}

/** Colours a text when it is shown, and as far as the cursors before each key. It lasts as long as the editor. */
export function keepColoured(view: editor.ICodeEditor): void {
  view.onDidChangeModel(() => colourVisibleLines(view));
  view.onKeyDown(() => {
    const lines = view.getSelections()?.map(({ endLineNumber }) => endLineNumber) ?? [];
    colourUpTo(view, Math.max(0, ...lines));
  });
}
