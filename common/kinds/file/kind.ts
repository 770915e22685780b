import { labelOf } from "../../base/text.ts";
import { text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Text that a build writes beside the program, at the path in its label; or a copy of the file or folder `src`. */
export const file = defineKind({
  name: "file",
  fields: { src: text },
  code: { is: "text", placeholder: "The file's text." },
  takesNoArrows: true,
  writesFile: () => true,
  drawing: {
    layout: "card",
    icon: "file",
    glyph: "m2 .5h6.5l3.5 3.5v9.5h-10zm6.5 0v3.5h3.5",
    hue: "teal",
    unfilled: true,
    mermaid: "[//]",
    preview: ({ src, code }) => (src === undefined || code ? undefined : `from ${src}`),
  },
  tools: {
    file: {
      name: "File",
      section: "Program",
      rank: 30,
      hint: "Text that is written beside the program",
      preset: { label: "file#.txt", code: "" },
    },
  },
  form: { src: { label: "From file", placeholder: "a file or a folder", shown: () => true } },
  words: {
    noun: "file",
    noCode: ({ src }) => `A build copies it from ${src}. To write its text here, clear From file.`,
    publicName: labelOf,
  },
  ignores: ({ code }) => ({ src: Boolean(code) && "while the shape holds text of its own" }),
});
