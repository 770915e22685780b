import { CONTAINER_FIELDS } from "../fields.ts";
import { defineKind } from "../kind.ts";

/** Keeps shapes together on the canvas. They belong to whatever the group is in. */
export const group = defineKind({
  name: "group",
  fields: CONTAINER_FIELDS,
  members: "unaffected",
  drawing: { layout: "frame", icon: "layers", hue: "grey", size: { width: 304, height: 192 } },
  tools: {
    group: {
      name: "Group",
      section: "Explain",
      rank: 20,
      hint: "Keeps shapes together, and means nothing",
      preset: { label: "Group #" },
    },
  },
  words: { noun: "group", isDecoration: () => true },
});
