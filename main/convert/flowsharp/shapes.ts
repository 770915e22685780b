import { win32 } from "node:path";
import type { Shape } from "../../../common/diagram/model.ts";
import { patched } from "../../../common/edit/shapes.ts";
import type { ShapeRecord } from "../../../common/kinds/shape.ts";
import { holdsCode, isAssembly, isPicture, kindOf } from "../../../common/kinds/traits.ts";
import type { Element } from "./elements.ts";
import { withLineFeeds } from "./elements.ts";

const KINDS = new Map<string, Pick<Shape, "kind" | "look">>([
  ["Box", { kind: "code" }],
  ["Ellipse", { kind: "code", look: "ellipse" }],
  ["Diamond", { kind: "code", look: "diamond" }],
  ...["Up", "Down", "Left", "Right"].map(
    (way) => [`${way}Triangle`, { kind: "code", look: `triangle-${way.toLowerCase()}` }] as const,
  ),
  ["TextShape", { kind: "note" }],
  ["AssemblyReferenceBox", { kind: "note" }],
  ["GroupBox", { kind: "group" }],
  ["ImageShape", { kind: "image" }],
  ["AssemblyBox", { kind: "assembly" }],
  ["WorkflowBox", { kind: "workflow" }],
  ...["FileBox", "HtmlFileBox", "PythonFileBox"].map((name) => [name, { kind: "file" }] as const),
]);
const CLEAR = "#ffffff00";

export function isKnownKind(kind: string): boolean {
  return KINDS.has(kind);
}

/** FlowSharp's black on white is left to the theme. */
export function chosenColour(colour: string | undefined, usual: "#000000" | "#ffffff"): string | undefined {
  return colour === usual ? undefined : colour;
}

/** What has no field here, as JSON. */
export function dataOf(fields: object): string | undefined {
  const kept = Object.entries(fields).filter(([, value]) => value !== undefined && value !== null && value !== "");
  return kept.length > 0 ? JSON.stringify(Object.fromEntries(kept)) : undefined;
}

function labelFor({ text, extraData }: Element, kind: string): string | undefined {
  const fileName = win32.basename(extraData);
  if (isAssembly({ kind })) return (fileName || text.replace(/^Assy:\s*/, "")).replace(/\.dll$/i, "");
  if (kindOf({ kind }).code?.is === "text") return fileName || text.replace(/^File:\s*/, "");
  // An image's label would make it a file of the program.
  return isPicture({ kind }) ? undefined : text;
}

/** An element as a shape, without its place. `locate` turns a path in the FlowSharp file into one for the diagram. */
export function shapeOf(element: Element, id: string, locate: (path: string) => string, isFragment: boolean): Shape {
  const { text, json, extraData, colours, fontSize } = element;
  const { kind, look } = KINDS.get(element.kind) ?? { kind: "code" };
  const fields = element.kind === "PythonFileBox" ? ["python", "Code"] : ["Code", "csharp"];
  // A workflow's code is generated afresh, and a fragment's is no source file.
  const codeField =
    holdsCode({ kind }) && !isFragment
      ? fields.find((name) => typeof json[name] === "string" && json[name])
      : undefined;
  const label = labelFor(element, kind);
  const isBareText = element.kind === "TextShape";
  return patched<ShapeRecord>(
    { id, kind },
    {
      label,
      look,
      fill: chosenColour(colours.fill, "#ffffff") ?? (isBareText ? CLEAR : undefined),
      stroke: isBareText ? CLEAR : chosenColour(colours.stroke, "#000000"),
      textColor: chosenColour(colours.textColor, "#000000"),
      textSize: fontSize > 0 && fontSize !== 10 ? Math.min(16, Math.max(6, Math.floor(fontSize * 1.3))) : undefined,
      src: isPicture({ kind }) && extraData ? locate(extraData) : undefined,
      code: codeField && withLineFeeds(String(json[codeField])),
      data: dataOf({
        ...json,
        ...(codeField && { [codeField]: undefined }),
        flowSharpKind: isKnownKind(element.kind) ? undefined : element.kind,
        flowSharpText: label && text.includes(label) ? undefined : text,
        ExtraData: kindOf({ kind }).writesFile || isAssembly({ kind }) ? undefined : extraData,
      }),
    },
  );
}
