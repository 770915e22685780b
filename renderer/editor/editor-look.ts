import type { editor } from "monaco-editor/editor";
import { FONTS } from "../../common/picture/theme.ts";

/** What every editor in the app shares. */
export const EDITOR_LOOK = {
  automaticLayout: true,
  fontFamily: FONTS.code,
  fontSize: 12.5,
  wordWrap: "on",
  wrappingIndent: "indent",
  stickyScroll: { enabled: false },
  scrollBeyondLastLine: false,
  overviewRulerBorder: false,
  scrollbar: { verticalScrollbarSize: 10, useShadows: false },
  padding: { top: 8, bottom: 8 },
} as const satisfies editor.IEditorOptions;
