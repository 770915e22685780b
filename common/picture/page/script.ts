/** What runs in a shared page. It is the same for every diagram, and finds all that it needs in the page. */
export const SCRIPT = `
const [svg, aside] = [document.querySelector("main > svg"), document.querySelector("aside")];
const [startX, startY, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
const byId = (name) => new Map([...document.querySelectorAll("[" + name + "]")].map((one) => [one.getAttribute(name), one]));
const [shapes, sections] = [byId("data-shape"), byId("data-of")];
const view = { x: 0, y: 0, zoom: 1, isFitted: true };
let chosen;

const fitZoom = () => Math.min(1.25, svg.clientWidth / width, Math.max(1, svg.clientHeight - 96) / height);
function draw() {
  if (view.isFitted) {
    view.zoom = fitZoom();
    view.x = startX + (width - svg.clientWidth / view.zoom) / 2;
    view.y = startY + (height - svg.clientHeight / view.zoom) / 2;
  }
  svg.setAttribute("viewBox", [view.x, view.y, svg.clientWidth / view.zoom, svg.clientHeight / view.zoom].join(" "));
}
function fit() {
  view.isFitted = true;
  draw();
}
function pan(x, y) {
  Object.assign(view, { x: view.x + x / view.zoom, y: view.y + y / view.zoom, isFitted: false });
  draw();
}
function zoomBy(factor, x = svg.clientWidth / 2, y = svg.clientHeight / 2) {
  const zoom = Math.max(fitZoom() / 2, Math.min(8, view.zoom * factor));
  Object.assign(view, { x: view.x + x / view.zoom, y: view.y + y / view.zoom, zoom });
  pan(-x, -y);
}
function show(id) {
  shapes.get(chosen)?.classList.remove("chosen");
  sections.get(chosen)?.setAttribute("hidden", "");
  chosen = id;
  shapes.get(id)?.classList.add("chosen");
  sections.get(id)?.removeAttribute("hidden");
  aside.hidden = !sections.has(id);
  aside.scrollTop = 0;
  // The panel takes room from the picture, perhaps where the shape was.
  draw();
  const [box, room] = [shapes.get(id)?.getBoundingClientRect(), svg.getBoundingClientRect()];
  const hidden = (near, far) => Math.max(0, Math.min(box[far] + 16 - room[far], box[near] - 16 - room[near]));
  if (box && !view.isFitted) pan(hidden("left", "right"), hidden("top", "bottom"));
}

const pointers = new Map();
let travelled = 0;
svg.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  if (pointers.size === 0) travelled = 0;
  pointers.set(event.pointerId, event);
});
addEventListener("pointermove", (event) => {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const other = [...pointers.values()].find((one) => one !== last);
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  pointers.set(event.pointerId, event);
  travelled += apart(last, event);
  if (other) zoomBy(apart(event, other) / (apart(last, other) || 1), other.clientX, other.clientY);
  else if (travelled > 4) pan(last.clientX - event.clientX, last.clientY - event.clientY);
});
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, (event) => pointers.delete(event.pointerId));
svg.addEventListener("click", (event) => travelled <= 4 && show(event.target.closest("[data-shape]")?.dataset.shape));
svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  const turn = event.deltaY * (event.deltaMode ? 16 : event.ctrlKey ? 4 : 1);
  zoomBy(Math.exp(-Math.max(-100, Math.min(100, turn)) / 400), event.clientX, event.clientY);
}, { passive: false });
aside.addEventListener("click", ({ target }) => target.dataset.show !== undefined && show(target.dataset.show));

const actions = { in: () => zoomBy(1.25), out: () => zoomBy(0.8), fit, close: () => show() };
for (const [id, action] of Object.entries(actions)) document.getElementById(id).addEventListener("click", action);
const keys = {
  "+": actions.in, "=": actions.in, "-": actions.out, 0: fit,
  ArrowLeft: () => pan(-60, 0), ArrowRight: () => pan(60, 0), ArrowUp: () => pan(0, -60), ArrowDown: () => pan(0, 60),
};
addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
  if (key === "Escape") show();
  else if ((key === "Enter" || key === " ") && target.dataset.shape !== undefined) show(target.dataset.shape);
  else if (!(ctrlKey || metaKey || altKey || aside.contains(target))) keys[key]?.();
});
for (const [id, shape] of shapes) {
  shape.setAttribute("tabindex", "0");
  shape.setAttribute("role", "button");
  shape.setAttribute("aria-label", sections.get(id).firstChild.textContent);
}
new ResizeObserver(draw).observe(svg.parentElement);
`;
