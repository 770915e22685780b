// Everything that needs Monaco is reached through this file, which is loaded after the canvas is usable.
import "./features.ts";
import { editor } from "monaco-editor/editor";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import { THEMES } from "../../common/picture/theme.ts";

export { loadShapeLanguages } from "./colouring.ts";
export { CodeDiffEditor } from "./diff-editor.ts";
export { RepairEditor } from "./repair-editor.ts";
export { ShapeEditor } from "./shape-editor.ts";
export { TextEditor } from "./text-editor.ts";

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

for (const theme of Object.values(THEMES)) {
  const { colours } = theme;
  const inks = {
    keyword: theme.keyword,
    string: theme.string,
    comment: theme.comment,
    number: colours.orange[1],
    type: colours.teal[1],
    "type.identifier": colours.teal[1],
    regexp: colours.pink[1],
    "": theme.text,
  };
  editor.defineTheme(theme.name, {
    base: theme.name === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules: Object.entries(inks).map(([token, colour]) => ({ token, foreground: colour.slice(1) })),
    colors: {
      "editor.background": theme.panel,
      "editor.foreground": theme.text,
      "editor.lineHighlightBackground": `${theme.hover}80`,
      "editor.lineHighlightBorder": "#00000000",
      "editor.placeholder.foreground": theme.comment,
      "editorLineNumber.foreground": theme.comment,
      "editorLineNumber.activeForeground": theme.text,
      "editorWidget.background": theme.raised,
      "editorWidget.border": theme.border,
      "editorError.foreground": theme.error,
      "editorWarning.foreground": theme.warning,
      focusBorder: theme.accent,
    },
  });
}
