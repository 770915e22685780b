import { effect, signal } from "@preact/signals";
import { editor, KeyCode, Range } from "monaco-editor/editor";
import { holdsTypeScript } from "../../common/kinds/traits.ts";
import type { Breakpoint } from "../../common/protocol/debug.ts";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import type { Uses } from "../state/services.ts";
import { ShapeModels } from "./models.ts";

function onLine(line: number, options: editor.IModelDecorationOptions): editor.IModelDeltaDecoration {
  const stickiness = editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges;
  return { range: new Range(line, 1, line, 1), options: { ...options, stickiness } };
}

/** Shows and sets an editor's breakpoints, and marks the line where the program is paused. Gives a way to stop. */
export function showBreakpoints(app: Uses<"runner" | "debugging">, view: editor.IStandaloneCodeEditor): () => void {
  const [dots, pausedLine] = [view.createDecorationsCollection(), view.createDecorationsCollection()];
  const shown = signal<{ diagram: OpenDiagram; shape: string } | undefined>(undefined);
  const follow = (): void => {
    const model = view.getModel();
    const owner = model && ShapeModels.ownerOf(model.uri);
    shown.value =
      owner && holdsTypeScript(owner.shape) ? { diagram: owner.models.diagram, shape: owner.shape.id } : undefined;
  };
  const toggle = (line: number | undefined): void => {
    if (shown.value && line) app.debugging.toggleBreakpoint(shown.value.diagram, { shape: shown.value.shape, line });
  };
  const isHere = ({ shape, line }: Breakpoint): boolean => shape === shown.value?.shape && line !== undefined;
  const linesHere = (): number[] =>
    shown.value?.diagram.breakpoints.value.filter(isHere).map(({ line = 1 }) => line) ?? [];

  view.onDidChangeModel(follow);
  view.onMouseDown(({ target }) => {
    if (target.type === editor.MouseTargetType.GUTTER_GLYPH_MARGIN) toggle(target.position.lineNumber);
  });
  view.addAction({
    id: "breakpoint",
    label: "Toggle breakpoint",
    keybindings: [KeyCode.F9],
    run: () => toggle(view.getPosition()?.lineNumber),
  });
  // Monaco moves the dots with their lines.
  view.onDidChangeModelContent(({ isFlush }) => {
    const moved = [...new Set(dots.getRanges().map(({ startLineNumber }) => startLineNumber))];
    if (isFlush) follow();
    if (isFlush || !shown.value || moved.join() === linesHere().join()) return;
    const { diagram, shape } = shown.value;
    const others = diagram.breakpoints.value.filter((breakpoint) => !isHere(breakpoint));
    app.debugging.setBreakpoints(diagram, [...others, ...moved.map((line) => ({ shape, line }))]);
  });

  const stops = [
    effect(() => void dots.set(linesHere().map((line) => onLine(line, { glyphMarginClassName: "breakpoint-dot" })))),
    effect(() => {
      const pause = app.debugging.pause.value;
      const line = pause && isHere(pause) && shown.value?.diagram === app.runner.diagram ? pause.line : undefined;
      pausedLine.set(line ? [onLine(line, { isWholeLine: true, className: "paused-line" })] : []);
      if (line) view.revealLineInCenterIfOutsideViewport(line);
    }),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
