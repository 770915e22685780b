import { pause } from "../../common/base/pieces.ts";

/** Monaco, and everything that needs it. It is started in parts, because all of it at once would stall the window. */
export async function loadMonaco(): Promise<typeof import("./monaco.ts")> {
  await import("monaco-editor/editor");
  await pause();
  await import("./features.ts");
  await pause();
  const monaco = await import("./monaco.ts");
  await monaco.loadShapeLanguages();
  return monaco;
}
