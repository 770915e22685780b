import fc from "fast-check";
import { align, distribute, groupShapes, moveSelection, restack, ungroup } from "../../edit/arrange.ts";
import { addConnector, canInsert, connect, reverseConnector, updateConnector } from "../../edit/connectors.ts";
import { addNextStep, addPreset, applyFix, dropIntoChain } from "../../edit/presets.ts";
import { removeSelection } from "../../edit/remove.ts";
import { replaceInCode } from "../../edit/search.ts";
import { moveInto, relabel, resizeShape, setContainer, setStart, updateShape } from "../../edit/shapes.ts";
import type { Box } from "../../geometry/box.ts";
import { PRESETS } from "../../kinds/toolbox.ts";
import { type End, isContainer, type Shape } from "../model.ts";
import { LOOKS } from "../schema.ts";
import { type DiagramStore, EditError } from "../store.ts";

/** One operation's arguments, with shapes and connectors as numbers, so that they fit any diagram. */
export interface Edit {
  readonly name: string;
  readonly picks: readonly number[];
  readonly box: Box;
  readonly text: string;
}

/** Turns an edit's numbers into choices, one a call. */
class Chooser {
  private readonly store: DiagramStore;
  private readonly edit: Edit;
  private used = 0;

  constructor(store: DiagramStore, edit: Edit) {
    this.store = store;
    this.edit = edit;
  }

  of<const Item>(items: readonly Item[]): Item {
    if (items.length === 0) throw new EditError("There is nothing to choose from.");
    return items[(this.edit.picks[this.used++ % this.edit.picks.length] ?? 0) % items.length] as Item;
  }

  shape(fits: (shape: Shape) => boolean = () => true): string {
    return this.of([...this.store.shapes.values()].filter(fits)).id;
  }

  shapes(): string[] {
    return [...new Set(Array.from({ length: this.of([1, 1, 2, 3]) }, () => this.shape()))];
  }

  container(): string | undefined {
    return this.of([undefined, ...[...this.store.shapes.values()].filter(isContainer).map(({ id }) => id)]);
  }

  connector(): string {
    return this.of([...this.store.connectors.keys()]);
  }

  end(): End {
    return this.of<End>([[Math.round(this.edit.box.x) + 0, this.of([0, 300])], ...this.store.shapes.keys()]);
  }
}

const OPERATIONS: Record<string, (store: DiagramStore, pick: Chooser, edit: Edit) => unknown> = {
  add: (store, pick, { box }) => addPreset(store, pick.of(Object.values(PRESETS)), box, pick.container()),
  addNext: (store, pick) => addNextStep(store, pick.shape()),
  fix: (store, pick, { text }) =>
    applyFix(store, { action: "add-shape", title: "Add", beside: pick.shape(), label: text, code: text }),
  move: (store, pick, { box }) => moveSelection(store, { shapes: pick.shapes(), connectors: [pick.connector()] }, box),
  resize: (store, pick, { box }) => resizeShape(store, pick.shape(), box),
  setContainer: (store, pick) => setContainer(store, pick.shapes(), pick.container()),
  moveInto: (store, pick) => moveInto(store, pick.shapes(), pick.container()),
  connect: (store, pick) => connect(store, pick.end(), pick.end()),
  condition: (store, pick, { text }) => addConnector(store, { from: pick.shape(), to: pick.shape(), if: text }),
  reattach: (store, pick) => updateConnector(store, pick.connector(), { [pick.of(["from", "to"])]: pick.end() }),
  describe: (store, pick, { text }) =>
    updateConnector(
      store,
      pick.connector(),
      pick.of([{ label: text }, { if: text }, { when: text }, { order: 1 }, { route: "straight" }, { arrow: "none" }]),
    ),
  reverse: (store, pick) => reverseConnector(store, pick.connector()),
  insert: (store, pick) =>
    dropIntoChain(
      store,
      pick.connector(),
      pick.shape(({ id }) => canInsert(store, id)),
    ),
  remove: (store, pick) => removeSelection(store, { shapes: pick.shapes(), connectors: [] }),
  disconnect: (store, pick) => removeSelection(store, { shapes: [], connectors: [pick.connector()] }),
  group: (store, pick, { text }) => groupShapes(store, pick.shapes(), text),
  ungroup: (store, pick) => ungroup(store, pick.shape(isContainer)),
  restack: (store, pick) => restack(store, pick.shapes(), pick.of(["front", "forward", "backward", "back"])),
  align: (store, pick) => align(store, pick.shapes(), pick.of(["left", "centre", "right", "top", "middle", "bottom"])),
  distribute: (store, pick) => distribute(store, pick.shapes(), pick.of(["x", "y"])),
  collapse: (store, pick) => updateShape(store, pick.shape(isContainer), { collapsed: pick.of([true, undefined]) }),
  look: (store, pick) => updateShape(store, pick.shape(), { look: pick.of(LOOKS) }),
  kind: (store, pick) =>
    updateShape(store, pick.shape(), { kind: pick.of(["code", "note", "group", "workflow", "assembly"]) }),
  start: (store, pick) => setStart(store, pick.shape(), pick.of([true, false])),
  relabel: (store, pick, { text }) => relabel(store, pick.shape(), text),
  write: (store, pick, { text }) => updateShape(store, pick.shape(), { code: text }),
  replace: (store, pick, { text }) =>
    replaceInCode(store, { text: pick.of(["a", "packet"]), matchCase: false, wholeWord: false, regex: false }, text),
};

export const OPERATION_NAMES = Object.keys(OPERATIONS);

const PIECES = [..." \t\n\r#:-|'\"\\{[&a1é😀\0\u2028", "\ud800", "$&", "null", "007", "__proto__", "<<<<<<< "];
const quarters = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: min * 4, max: max * 4 }).map((value) => value / 4);

export const anyEdit: fc.Arbitrary<Edit> = fc.record({
  name: fc.constantFrom(...OPERATION_NAMES),
  picks: fc.array(fc.nat(60), { minLength: 5, maxLength: 5 }),
  box: fc.record({ x: quarters(-300, 900), y: quarters(-300, 600), width: quarters(1, 400), height: quarters(1, 300) }),
  text: fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 5 }),
});

export function applyEdit(store: DiagramStore, edit: Edit): void {
  OPERATIONS[edit.name]?.(store, new Chooser(store, edit), edit);
}
