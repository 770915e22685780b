import type { DockviewApi, DockviewGroupPanel, SerializedDockview } from "dockview";
import { FOLDED_HEIGHT, unfoldedHeight } from "./default-layout.ts";
import { isPanelName, PANELS } from "./panel-list.ts";

/** Below this height nothing of a panel can be read. */
const LEAST_OPEN = 64;

type StoredNode = SerializedDockview["grid"]["root"];

function storedSize({ data, size }: StoredNode, group: string): number | undefined {
  if (!Array.isArray(data)) return data.id === group ? size : undefined;
  return data.map((child) => storedSize(child, group)).find((found) => found !== undefined);
}

/** The panels under the canvas, which fold down to their tabs while they have nothing to say. */
export class BottomFold {
  private readonly api: DockviewApi;
  private openHeight: number | undefined;
  /** Whether the user has folded them, and so does not want them back unasked. */
  private isShut = false;

  constructor(api: DockviewApi) {
    this.api = api;
    // The dock shares a change of size among all its groups, a frame later.
    addEventListener("resize", () => {
      const { group } = this;
      if (group?.api.isVisible && group.api.height < LEAST_OPEN)
        requestAnimationFrame(() => requestAnimationFrame(() => group.api.setSize({ height: FOLDED_HEIGHT })));
    });
  }

  private get group(): DockviewGroupPanel | undefined {
    return this.api.panels.find(({ id }) => isPanelName(id) && PANELS[id].region === "bottom")?.group;
  }

  /** Lifts dockview's own least height, which a stored layout does not remember. */
  allow(): void {
    this.group?.api.setConstraints({ minimumHeight: FOLDED_HEIGHT });
  }

  /** Folds them again if a layout that has just been loaded had them so. */
  restore({ grid }: SerializedDockview): void {
    const { group } = this;
    this.allow();
    if (group && (storedSize(grid.root, group.id) ?? LEAST_OPEN) < LEAST_OPEN)
      group.api.setSize({ height: FOLDED_HEIGHT });
  }

  /** Makes room for a panel, if it is in a folded group. */
  open(panel: string): void {
    const group = this.api.getPanel(panel)?.group;
    if (group?.api.isVisible && group.api.height < LEAST_OPEN)
      group.api.setSize({ height: this.openHeight ?? unfoldedHeight(this.api) });
  }

  /** Like `open`, for news that the user did not ask for. */
  offer(panel: string): void {
    if (!this.isShut) this.open(panel);
  }

  toggle(): void {
    const { group } = this;
    if (!group) return;
    this.isShut = group.api.height >= LEAST_OPEN;
    if (!this.isShut) {
      this.open(group.activePanel?.id ?? "");
      return;
    }
    this.openHeight = group.api.height;
    this.allow();
    group.api.setSize({ height: FOLDED_HEIGHT });
  }
}
