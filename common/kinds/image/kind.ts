import { text } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** A picture. With a label, a build also writes it beside the program. */
export const image = defineKind({
  name: "image",
  fields: { src: text },
  takesNoArrows: true,
  writesFile: ({ label, src }) => Boolean(label && src),
  drawing: { layout: "picture", icon: "file-media", size: { width: 112, height: 112 } },
  tools: {
    image: {
      name: "Image",
      section: "Explain",
      rank: 30,
      hint: "A picture from a file",
      picksImage: true,
      preset: { label: "image#.png" },
    },
  },
  form: { src: { label: "From file", placeholder: "logo.png", shown: ({ src }) => !src?.startsWith("data:") } },
  words: { noun: "image", isDecoration: ({ label }) => label === undefined, publicName: ({ label }) => label },
});
