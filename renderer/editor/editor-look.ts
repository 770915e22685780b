import { effect } from "@preact/signals";
import { editor } from "monaco-editor/editor";
import { FONTS } from "../../common/picture/theme.ts";
import type { Uses } from "../state/services.ts";
import { colourVisibleLines, keepColoured } from "./colouring.ts";

/** What every editor in the app shares. */
export const EDITOR_LOOK = {
  automaticLayout: true,
  fontFamily: FONTS.code,
  wordWrap: "on",
  wrappingIndent: "indent",
  stickyScroll: { enabled: false },
  scrollBeyondLastLine: false,
  overviewRulerBorder: false,
  scrollbar: { verticalScrollbarSize: 10, useShadows: false },
  padding: { top: 8, bottom: 8 },
} as const satisfies editor.IEditorOptions;

/** Keeps an editor coloured in the theme, and at the font size of the settings. Gives a way to stop. */
export function followLook(
  { preferences }: Uses<"preferences">,
  view: editor.ICodeEditor | editor.IDiffEditor,
): () => void {
  const code = "getModifiedEditor" in view ? view.getModifiedEditor() : view;
  keepColoured(code);
  return effect(() => {
    editor.setTheme(preferences.theme.value.name);
    view.updateOptions({ fontSize: preferences.fontSize.value });
    colourVisibleLines(code);
  });
}
