import { computed, effect, signal, untracked } from "@preact/signals";
import {
  type AddPanelPositionOptions,
  createDockview,
  type DockviewApi,
  type GroupPanelPartInitParameters,
  type IContentRenderer,
  type IDockviewPanel,
  type SerializedDockview,
} from "dockview";
import { type ComponentChildren, render } from "preact";
import type { Documents, TextTab } from "../documents/documents.ts";
import type { OpenDiagram } from "../documents/open-diagram.ts";
import { OpenText } from "../documents/open-text.ts";
import { BottomFold } from "./bottom-fold.ts";
import { defaultSizes, regionFor } from "./default-layout.ts";
import { FormRoom, isAllForm } from "./form-room.ts";
import type { PanelName, Region } from "./panel-list.ts";
import { isPanelName, PANEL_NAMES, PANELS, REGIONS } from "./panel-list.ts";
import { showShapePanels } from "./shape-panels.ts";

/** For a region with no panel left: the region that it goes beside, if any, and on which side. */
const NEIGHBOURS: Record<Region, { of?: Region; direction: "left" | "right" | "below" | "above" }> = {
  centre: { of: "bottom", direction: "above" },
  left: { direction: "left" },
  right: { direction: "right" },
  lowerLeft: { of: "left", direction: "below" },
  lowerRight: { of: "right", direction: "below" },
  bottom: { of: "centre", direction: "below" },
};

/** What a panel is about: one of `PANELS` by its id, a diagram, a shape's pinned code, or a file open as text. */
export interface PanelSubject {
  readonly id: string;
  readonly diagram?: OpenDiagram;
  readonly shape?: string;
  readonly text?: TextTab;
}

export interface TabHandle {
  /** The dock reads this name out for the tab. */
  setName(name: string): void;
  close(): void;
}

export interface DockParts {
  content(subject: PanelSubject): ComponentChildren;
  tab(subject: PanelSubject, handle: TabHandle): ComponentChildren;
}

function preactPart(
  className: string,
  content: (parameters: GroupPanelPartInitParameters) => ComponentChildren,
): IContentRenderer {
  const element = Object.assign(document.createElement("div"), { className });
  return { element, init: (parameters) => render(content(parameters), element), dispose: () => render(null, element) };
}

function regionOf({ id, params }: IDockviewPanel, dock: DockviewApi): Region {
  return isPanelName(id) ? regionFor(id, dock) : params?.shape === undefined ? "centre" : "right";
}

/** The window's panels, in dockview. */
export class Dock {
  /** Counts changes to the layout. */
  readonly version = signal(0);
  private isRestored = false;
  private readonly documents: Documents;
  private fold: BottomFold | undefined;
  private mounted: DockviewApi | undefined;

  constructor(documents: Documents) {
    this.documents = documents;
  }

  private get api(): DockviewApi {
    if (!this.mounted) throw new Error("The dock is not mounted yet.");
    return this.mounted;
  }

  get bottom(): BottomFold {
    this.fold ??= new BottomFold(this.api);
    return this.fold;
  }

  get layout(): unknown {
    return this.api.toJSON();
  }

  mount(element: HTMLElement, parts: DockParts): void {
    this.mounted = createDockview(element, {
      theme: { name: "shapewright", className: "dockview-theme-light shapewright-dock", dndTabIndicator: "line" },
      defaultTabComponent: "tab",
      disableFloatingGroups: true,
      createComponent: ({ id }) => preactPart("panel", ({ params }) => parts.content(this.subjectOf(id, params))),
      createTabComponent: ({ id }) =>
        preactPart("tab-host", ({ params, api }) =>
          parts.tab(this.subjectOf(id, params), { setName: (name) => api.setTitle(name), close: () => api.close() }),
        ),
    });
    this.api.layout(element.clientWidth, element.clientHeight);
    this.api.onDidLayoutChange(() => this.version.value++);
    this.api.onDidActivePanelChange(() => {
      const diagram = this.documents.byId(this.api.activePanel?.id ?? "");
      const text = this.textById(this.api.activePanel?.id);
      if (diagram || text) this.documents.activate(diagram, text);
    });
  }

  /** Takes up a stored layout, or the default one if it cannot be used. */
  restore(layout: unknown): void {
    this.arrange(layout);
    // A window that starts as one panel would look broken.
    this.api.exitMaximizedGroup();
    this.isRestored = true;
    for (const text of this.documents.textTabs) if (!this.api.getPanel(text.id)) this.showText(text);
    if (!this.documents.activeText.value) this.activateVisible();
    const showsOnlyFiles = computed(() => {
      this.version.value;
      const isInView = ({ id }: { id: string }): boolean | undefined => this.api.getPanel(id)?.api.isVisible;
      return this.documents.activeText.value instanceof OpenText && !this.documents.diagrams.value.some(isInView);
    });
    effect(() => showShapePanels(this.api, !showsOnlyFiles.value));
    const room = new FormRoom(this.api);
    const showsForm = computed(() => isAllForm(this.documents.active.value?.shape));
    effect(() => {
      this.version.value;
      if (showsForm.value) room.lend();
      else room.giveBack();
    });
  }

  private arrange(layout: unknown): void {
    try {
      this.api.fromJSON(layout as SerializedDockview);
      if (this.api.panels.some(({ id, params }) => !isPanelName(id) && params?.diagram === undefined))
        throw new Error("It names a panel that is gone.");
    } catch {
      this.reset();
      return;
    }
    this.bottom.restore(layout as SerializedDockview);
    const orphans = this.api.panels.filter(
      ({ id, params }) => !isPanelName(id) && !this.documents.byId(params?.diagram) && !this.textById(id),
    );
    if (this.isCentreEmpty) this.show("welcome");
    for (const diagram of this.documents.diagrams.value) if (!this.api.getPanel(diagram.id)) this.showDiagram(diagram);
    for (const { id, name } of this.documents.textTabs) if (!this.api.getPanel(id)) this.showInCentre(id, name);
    for (const panel of orphans) panel.api.close();
    if (this.documents.activeText.value) return;
    this.documents.active.value ??=
      this.documents.diagrams.value.find(({ id }) => this.api.getPanel(id)?.api.isVisible) ??
      this.documents.diagrams.value[0];
  }

  reset(): void {
    const [active, activeText] = [this.documents.active.value, this.documents.activeText.value];
    this.api.clear();
    for (const region of REGIONS)
      for (const name of PANEL_NAMES)
        if (PANELS[name].inDefaultLayout && regionFor(name, this.api) === region) this.show(name);
    for (const name of ["properties", "code", "problems"] as const) this.show(name, false);
    this.bottom.allow();
    for (const [name, size] of defaultSizes(this.api)) this.api.getPanel(name)?.group.api.setSize(size);
    for (const text of this.documents.textTabs) this.showText(text);
    for (const diagram of [...this.documents.diagrams.value, ...(active ? [active] : [])]) this.showDiagram(diagram);
    if (activeText) this.showText(activeText);
    if (this.documents.diagrams.value.length > 0) this.api.getPanel("welcome")?.api.close();
  }

  /** Brings a panel to the front, opening it if need be. Without `activate`, the focus stays where it is. */
  show(name: PanelName, activate = true): void {
    const panel =
      this.api.getPanel(name) ??
      this.api.addPanel({
        id: name,
        component: "panel",
        title: PANELS[name].title,
        position: this.positionIn(regionFor(name, this.api)),
      });
    if (!panel.group.api.isVisible && !this.api.hasMaximizedGroup()) showShapePanels(this.api, true);
    if (activate) panel.api.setActive();
    else if (!panel.api.isVisible) panel.group.model.openPanel(panel, { skipSetGroupActive: true });
    this.bottom.open(name);
  }

  /** Shows a panel and moves the focus to its main control, or else its first. */
  focus(name: PanelName): void {
    this.show(name);
    const move = (): void => {
      const find = (selector: string): HTMLElement | null | undefined =>
        this.api.getPanel(name)?.view.content.element.querySelector<HTMLElement>(selector);
      (find("[data-main-control]") ?? find("input, textarea, button:enabled, [tabindex='0']"))?.focus();
    };
    // A panel that is not in view is drawn by the next frame. One that is must get the very next key.
    move();
    requestAnimationFrame(move);
  }

  /** Lets a panel, by default the active one, fill the window, or brings the others back. */
  toggleMaximised(id?: string): void {
    if (this.api.hasMaximizedGroup()) this.api.exitMaximizedGroup();
    else (id === undefined ? this.api.activePanel : this.api.getPanel(id))?.api.maximize();
  }

  /** If one panel is covering another, turns to the other. */
  uncover(name: PanelName, cover: PanelName): void {
    if (this.api.getPanel(name)?.group.activePanel?.id === cover) this.show(name, false);
  }

  /** Reading it subscribes to changes of the layout. */
  isVisible(name: PanelName): boolean {
    this.version.value;
    return this.mounted?.getPanel(name)?.api.isVisible ?? false;
  }

  close(name: PanelName): void {
    this.api.getPanel(name)?.api.close();
  }

  showDiagram(diagram: OpenDiagram): void {
    this.showInCentre(diagram.id, diagram.name.value);
    this.documents.activate(diagram, undefined);
    this.documents.views.get(diagram)?.focus();
  }

  showText(text: TextTab): void {
    // A file that is reopened at the start waits for the layout.
    if (!this.isRestored) return;
    this.showInCentre(text.id, text.name);
    this.documents.activate(undefined, text);
  }

  removeText(text: TextTab): void {
    if (this.isCentreEmpty) this.show("welcome");
    this.api.getPanel(text.id)?.api.close();
    if (this.documents.activeText.value !== text) return;
    this.documents.activate(undefined, undefined);
    this.activateVisible();
  }

  /** Moves a diagram out of its tabs, to their right. */
  split(diagram: OpenDiagram): void {
    const panel = this.api.getPanel(diagram.id);
    if (!panel) return;
    const { group } = panel;
    const { width } = group.api;
    const others = this.api.groups.filter((other) => other !== group).map((other) => [other, other.api.width] as const);
    panel.api.moveTo({ group, position: "right" });
    for (const [other, before] of others) if (before !== width) other.api.setSize({ width: before });
    group.api.setSize({ width: Math.round(width / 2) });
    for (const view of this.documents.views.values())
      requestAnimationFrame(() => requestAnimationFrame(() => view.fit()));
  }

  canSplit(diagram: OpenDiagram): boolean {
    this.version.value;
    return (this.api.getPanel(diagram.id)?.group.size ?? 0) > 1;
  }

  pinCode(diagram: OpenDiagram, shape: string): void {
    const id = `${diagram.id}/${shape}`;
    (
      this.api.getPanel(id) ??
      this.api.addPanel({
        id,
        component: "panel",
        title: "Pinned code",
        params: { diagram: diagram.id, shape },
        position: this.positionIn("right"),
      })
    ).api.setActive();
  }

  /** Closes the active panel, unless it is a diagram's or a tool's; says whether it did. */
  closeExtra(): boolean {
    const panel = this.api.activePanel;
    const isExtra =
      panel !== undefined &&
      (isPanelName(panel.id) && PANELS[panel.id].region === "centre"
        ? !this.isCentreEmpty
        : panel.params?.shape !== undefined);
    if (isExtra) panel.api.close();
    return isExtra;
  }

  removeDiagram(diagram: OpenDiagram): void {
    // The centre must never empty, or the panels around it would close over it.
    if (this.isCentreEmpty) this.show("welcome");
    for (const panel of this.api.panels) if (panel.params?.diagram === diagram.id) panel.api.close();
    if (!this.documents.activeText.value) this.activateVisible();
  }

  private subjectOf(id: string, { diagram = "", shape }: { diagram?: string; shape?: string }): PanelSubject {
    return { id, diagram: this.documents.byId(diagram), text: this.textById(id), shape };
  }

  private textById(wanted: string | undefined): TextTab | undefined {
    return untracked(() => this.documents.textTabs.find(({ id }) => id === wanted));
  }

  private get isCentreEmpty(): boolean {
    return this.documents.diagrams.value.length + this.documents.textTabs.length === 0;
  }

  /** Unless the active diagram is in view, turns commands to a diagram or a text that is. */
  private activateVisible(): void {
    const { active, diagrams, textTabs } = this.documents;
    const isInView = ({ id }: { id: string }): boolean | undefined => this.api.getPanel(id)?.api.isVisible;
    if (active.value && isInView(active.value)) return;
    const diagram = diagrams.value.find(isInView);
    const text = diagram ? undefined : textTabs.find(isInView);
    if (diagram || text) this.documents.activate(diagram, text);
  }

  private showInCentre(id: string, title: string): void {
    const panel =
      this.api.getPanel(id) ??
      this.api.addPanel({
        id,
        component: "panel",
        title,
        params: { diagram: id },
        position: this.positionIn("centre"),
      });
    panel.api.setActive();
  }

  private positionIn(region: Region): AddPanelPositionOptions | undefined {
    const current = this.api.getPanel((this.documents.active.value ?? this.documents.activeText.value)?.id ?? "");
    const memberOf = (wanted?: Region): IDockviewPanel | undefined =>
      (wanted === "centre" && current) || this.api.panels.find((panel) => regionOf(panel, this.api) === wanted);
    const [member, { of, direction }] = [memberOf(region), NEIGHBOURS[region]];
    if (member) return { referencePanel: member, direction: "within" };
    const neighbour = memberOf(of);
    if (neighbour) return { referencePanel: neighbour, direction };
    return this.api.panels.length === 0
      ? undefined
      : { direction: region === "lowerLeft" ? "left" : region === "lowerRight" ? "right" : direction };
  }
}
