import { batch, computed, signal } from "@preact/signals";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { messageOf } from "../../common/base/text.ts";
import type { DiagramStore } from "../../common/diagram/store.ts";
import { THEMES } from "../../common/picture/theme.ts";
import type { Startup } from "../../common/protocol/api.ts";
import type { Answer, Asked, Question } from "../../common/protocol/language.ts";
import type { Preferences } from "../../common/protocol/preferences.ts";
import { openFile } from "../actions/files/opening.ts";
import type { CanvasView } from "../canvas/view.ts";
import { Overlays } from "../controls/overlays/overlays.ts";
import type { Connection, Host } from "./connection.ts";
import { HostLink } from "./documents/host-sync.ts";
import { type DiagramSource, OpenDiagram } from "./documents/open-diagram.ts";
import type { Repair } from "./documents/repair.ts";
import { PackageWork } from "./package-installer.ts";
import { Debugging } from "./run/debugging.ts";
import { Runner } from "./run/runner.ts";
import { Cancelled, Tasks } from "./tasks.ts";
import { Dock } from "./view/dock.tsx";

/** A place in a shape's code that the editor is asked to go to. */
export type CodeTarget = Pick<Diagnostic, "line" | "column" | "endLine" | "endColumn">;

/** Everything that one window knows. It is handed down, never imported as a value. */
export class App {
  readonly connection: Connection;
  readonly host: Host;
  readonly startup: Startup;
  readonly overlays = new Overlays();
  readonly tasks = new Tasks();
  readonly runner = new Runner(this);
  readonly debugging = new Debugging(this);
  readonly packages = new PackageWork(this);
  readonly dock = new Dock(this);
  readonly preferences;
  readonly diagrams = signal<readonly OpenDiagram[]>([]);
  readonly repairs = signal<readonly Repair[]>([]);
  readonly active = signal<OpenDiagram | undefined>(undefined);
  readonly views = new Map<OpenDiagram, CanvasView>();
  /** While it is on, a drag on the canvas draws a connector. */
  readonly connecting = signal(false);
  readonly codeTarget = signal<CodeTarget | undefined>(undefined);
  readonly manualPlace = signal<{ readonly page: string; readonly anchor?: string }>({ page: "tutorial.md" });
  private readonly links = new Map<OpenDiagram, HostLink>();
  private readonly systemIsDark = signal(false);
  readonly theme = computed(() => {
    const { theme } = this.preferences.value;
    return THEMES[theme === "system" ? (this.systemIsDark.value ? "dark" : "light") : theme];
  });

  constructor(connection: Connection, startup: Startup) {
    this.connection = connection;
    this.host = connection.host;
    this.startup = startup;
    this.preferences = signal<Preferences>(startup.preferences);
    const dark = matchMedia("(prefers-color-scheme: dark)");
    this.systemIsDark.value = dark.matches;
    dark.onchange = () => {
      this.systemIsDark.value = dark.matches;
    };
  }

  get view(): CanvasView | undefined {
    return this.active.value && this.views.get(this.active.value);
  }

  documentById(id: string): OpenDiagram | undefined {
    return this.diagrams.value.find((diagram) => diagram.id === id);
  }

  /** Runs an action, and tells the user if it fails. */
  attempt(action: () => unknown): void {
    (async () => action())().catch((error: unknown) => {
      if (error instanceof Cancelled) return;
      this.overlays.notify({ tone: "error", message: messageOf(error) });
    });
  }

  prefer(changes: Partial<Preferences>): void {
    this.preferences.value = { ...this.preferences.value, ...changes };
    // Preferences are not worth an error message.
    this.host.savePreferences(changes).catch(() => undefined);
  }

  add(store: DiagramStore, source: DiagramSource): OpenDiagram {
    const diagram = new OpenDiagram(store, source, (message) => this.overlays.notify({ tone: "warning", message }));
    this.links.set(diagram, new HostLink(this, diagram));
    this.diagrams.value = [...this.diagrams.value, diagram];
    return diagram;
  }

  /** Closes a diagram without asking. */
  async remove(diagram: OpenDiagram): Promise<void> {
    this.links.get(diagram)?.dispose();
    this.links.delete(diagram);
    batch(() => {
      this.diagrams.value = this.diagrams.value.filter((other) => other !== diagram);
      if (this.active.value === diagram) this.active.value = this.diagrams.value.at(-1);
    });
    this.dock.removeDiagram(diagram);
    await this.host.closeDocument(diagram.id).catch(() => undefined);
  }

  ask<Name extends Question>(diagram: OpenDiagram, question: Name, asked: Asked<Name>): Promise<Answer<Name> | null> {
    // The wire knows only that each question has one of the answers.
    return this.host.ask(diagram.id, question, asked) as Promise<Answer<Name> | null>;
  }

  /** For when files that diagrams may use have changed. */
  recheckAll(): void {
    for (const link of this.links.values()) link.checkSoon();
  }

  /** Selects a shape and brings it into view; with a target, the editor takes the focus there. */
  reveal(diagram: OpenDiagram, id: string, target?: CodeTarget): void {
    const shape = diagram.store.shapes.get(id);
    if (!shape) return;
    if (this.active.value !== diagram) this.dock.showDiagram(diagram);
    diagram.turnTo(shape);
    diagram.select([id]);
    this.views.get(diagram)?.bringIntoView(id);
    if (target) this.showCode(target);
  }

  showCode(target: CodeTarget): void {
    this.dock.show("code");
    this.codeTarget.value = target;
  }

  async revealProblem(diagram: OpenDiagram, diagnostic: Diagnostic): Promise<void> {
    const { shape, connector, elsewhere, line } = diagnostic;
    const other = elsewhere && (await openFile(this, elsewhere.path));
    if (other) this.reveal(other, elsewhere.shape, elsewhere);
    else if (shape !== undefined) this.reveal(diagram, shape, line === undefined ? undefined : diagnostic);
    if (connector !== undefined && diagram.store.connectors.has(connector)) diagram.select([], [connector]);
  }
}
