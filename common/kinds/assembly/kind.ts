import * as z from "zod";
import { labelOf } from "../../base/text.ts";
import { CONTAINER_FIELDS, text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Its members are built into one module. With `source`, they live in another diagram, and with `files` in those. */
export const assembly = defineKind({
  name: "assembly",
  fields: { ...CONTAINER_FIELDS, source: text, files: z.array(text, "a list of patterns").readonly() },
  members: "module",
  drawing: {
    layout: "frame",
    icon: "package",
    glyph: "m7 .5 6 3.2v6.6l-6 3.2-6-3.2v-6.6zm-6 3.2 6 3.3 6-3.3m-6 3.3v6.5",
    hue: "blue",
    cornerRadius: 3,
    size: { width: 400, height: 280 },
    emptyHint: "Drop shapes here to make them a module",
  },
  tools: {
    assembly: {
      name: "Assembly",
      section: "Program",
      rank: 20,
      key: "A",
      hint: "Builds the shapes in it into one module",
      preset: { label: "assembly#" },
    },
  },
  form: {
    source: {
      label: "From file",
      placeholder: "other.shapes",
      shown: ({ files }, { memberCount }) => !files && memberCount === 0,
    },
    files: {
      label: "Linked files",
      placeholder: "src/billing/**",
      shown: ({ files }, { memberCount, language }) =>
        files !== undefined || (memberCount === 0 && language === "typescript"),
    },
  },
  ignores: ({ source }) => ({ files: source !== undefined && "beside `source`" }),
  words: {
    noun: "assembly",
    noCode: () =>
      "An assembly has no code of its own. Select a shape in it, or draw an arrow to it to use what its shapes export.",
    publicName: labelOf,
  },
});
