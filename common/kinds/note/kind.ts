import { defineKind } from "../kind.ts";

/** Text for people, which is its label. */
export const note = defineKind({
  name: "note",
  fields: {},
  takesNoArrows: true,
  drawing: {
    layout: "text",
    icon: "note",
    hue: "yellow",
    cornerRadius: 3,
    size: { width: 208, height: 64 },
    mermaid: ">]",
  },
  tools: {
    note: {
      name: "Note",
      section: "Explain",
      rank: 10,
      key: "N",
      hint: "Text for people",
      preset: { label: "Note #" },
    },
  },
  words: { noun: "note", isDecoration: () => true },
});
