import type { DockviewApi, DockviewGroupPanel } from "dockview";
import type { Shape } from "../../../common/diagram/model.ts";
import { canLeadOn, kindOf } from "../../../common/kinds/traits.ts";
import { formHeight } from "./default-layout.ts";

/** The least height that dockview gives a group. It holds the tabs and a sentence. */
const LEAST_HEIGHT = 100;

/** A window that grows stretches it a little, and a user who wants it higher drags further. */
function isFolded(group: DockviewGroupPanel | undefined): boolean {
  return group !== undefined && group.api.height < 2 * LEAST_HEIGHT;
}

export function isAllForm(shape: Shape | undefined): boolean {
  return shape !== undefined && kindOf(shape).code === undefined && canLeadOn(shape);
}

/** Lends the height of Code to Properties below it, while the selected step is all form and no code. */
export class FormRoom {
  private readonly api: DockviewApi;
  private ownHeight: number | undefined;

  constructor(api: DockviewApi) {
    this.api = api;
    // The layout may have been stored while the height was lent.
    if (isFolded(this.stack?.code)) this.ownHeight = formHeight(api);
  }

  /** The two groups, unless they are hidden or the user has put them elsewhere. */
  private get stack(): { code: DockviewGroupPanel; form: DockviewGroupPanel } | undefined {
    const [code, form] = ["code", "properties"].map((id) => this.api.getPanel(id)?.group);
    if (!code || !form || code === form || this.api.hasMaximizedGroup()) return undefined;
    const [above, below] = [code.element.getBoundingClientRect(), form.element.getBoundingClientRect()];
    const touch = above.left === below.left && above.width === below.width && Math.abs(below.top - above.bottom) < 8;
    return touch && above.height > 0 ? { code, form } : undefined;
  }

  lend(): void {
    if (this.ownHeight !== undefined) return;
    const { code, form } = this.stack ?? {};
    if (code?.activePanel?.id !== "code" || !form) return;
    this.ownHeight = form.api.height;
    form.api.setSize({ height: form.api.height + code.api.height - LEAST_HEIGHT });
  }

  giveBack(): void {
    const height = this.ownHeight;
    const stack = height !== undefined && this.stack;
    // While the two are hidden, it stays owed.
    if (!stack) return;
    this.ownHeight = undefined;
    if (isFolded(stack.code)) stack.form.api.setSize({ height });
  }
}
