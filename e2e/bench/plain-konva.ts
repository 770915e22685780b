import { join } from "node:path";
import type { Page } from "@playwright/test";
import { DiagramStore } from "../../common/diagram/store.ts";
import { readDiagram } from "../../common/format/read.ts";
import { Scene } from "../../common/geometry/scene.ts";
import { ROOT } from "../support/launch.ts";
import type { Located } from "./window.ts";

/** Runs in the page: a group a shape, an arrow a connector, and Konva's own dragging. */
function draw({ area, shapes, links }) {
  const { Konva } = globalThis;
  const container = document.body.appendChild(document.createElement("div"));
  container.style.cssText = `position: fixed; left: ${area.x}px; top: ${area.y}px`;
  const stage = new Konva.Stage({ container, width: area.width, height: area.height });
  const layer = new Konva.Layer();
  const groups = new Map();
  for (const { id, kind, label = id, in: parent, at } of shapes) {
    const [x, y, width, height] = at;
    const group = new Konva.Group({ x, y, width, height, draggable: kind === "assembly" });
    group.add(new Konva.Rect({ width, height, fill: "white", stroke: "grey", strokeWidth: 1, cornerRadius: 6 }));
    group.add(new Konva.Text({ x: 10, y: 8, text: label, fontSize: 13 }));
    groups.set(id, group);
    (groups.get(parent) ?? layer).add(group);
  }
  for (const { from, to } of links) {
    const ends = [groups.get(from), groups.get(to)];
    const parent = ends[0].parent;
    const points = () => ends.flatMap((end) => [end.x() + end.width() / 2, end.y() + end.height() / 2]);
    const arrow = new Konva.Arrow({ points: points(), stroke: "blue", strokeWidth: 1.6, listening: false });
    parent.add(arrow);
    for (const end of ends) end.on("dragmove", () => arrow.points(points()));
  }
  stage.add(layer);
  stage.on("wheel", ({ evt }) => {
    evt.preventDefault();
    const [old, about] = [stage.scaleX(), stage.getPointerPosition()];
    const by = evt.ctrlKey ? Math.exp(-evt.deltaY / 100) : 1;
    stage.scale({ x: old * by, y: old * by });
    if (evt.ctrlKey)
      stage.position({ x: about.x - (about.x - stage.x()) * by, y: about.y - (about.y - stage.y()) * by });
    else stage.move({ x: -evt.deltaX, y: -evt.deltaY });
  });
  globalThis.locateShape = (id) => {
    const { x, y } = groups.get(id).getAbsolutePosition();
    return { x: x + area.x, y: y + area.y, zoom: stage.scaleX() };
  };
  globalThis.showAt = (id, { x, y, zoom }) => {
    stage.scale({ x: zoom, y: zoom });
    const now = globalThis.locateShape(id);
    stage.move({ x: x - now.x, y: y - now.y });
    // From afar a header is about a pixel high, and Konva's hit test can miss it.
    stage.on("mousedown", (event) => groups.get(id).startDrag(event));
  };
}

/** Shows a diagram in an empty page, over the same `area` as the app's canvas. */
export async function showInKonva(page: Page, text: string, area: object) {
  const store = new DiagramStore(readDiagram(text).diagram);
  const shapes = new Scene(store).stacked.map(({ shape }) => ({ ...shape, code: undefined }));
  await page.addScriptTag({ path: join(ROOT, "node_modules/konva/konva.min.js") });
  await page.evaluate(`(${draw})(${JSON.stringify({ area, shapes, links: [...store.connectors.values()] })})`);
}

/** Moves the camera so that a shape is where the app has it. */
export async function matchCamera(page: Page, id: string, place: Located) {
  await page.evaluate(([shape, at]) => globalThis.showAt(shape, at), [id, place]);
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
}
