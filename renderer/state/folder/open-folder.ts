import { batch, computed, signal } from "@preact/signals";
import type { FolderEntry, GitStatus } from "../../../common/protocol/folder.ts";
import type { Host } from "../connection.ts";
import { foldersAbove, rowsOf } from "./tree.ts";

const REFRESH_MS = 2000;
/** In a repository so large that git is slow, it is given at most a tenth of the time. */
const REST_FACTOR = 10;

/** The folder that a window has open, if any, and what its explorer shows of it. */
export class OpenFolder {
  readonly root = signal<string | undefined>(undefined);
  readonly git = signal<GitStatus | null>(null);
  readonly selected = signal<string | undefined>(undefined);
  private readonly expanded = signal<ReadonlySet<string>>(new Set());
  private readonly listings = signal<ReadonlyMap<string, readonly FolderEntry[]>>(new Map());
  readonly rows = computed(() => rowsOf(this.listings.value, this.expanded.value, this.git.value?.marks ?? []));
  readonly isRead = computed(() => this.listings.value.has(""));
  private readonly host: Host;
  private readonly separator: string;
  private readonly onSourcesChange: () => void;
  private timer: number | undefined;

  constructor(host: Host, separator: string, onSourcesChange: () => void) {
    this.onSourcesChange = onSourcesChange;
    this.host = host;
    this.separator = separator;
    addEventListener("focus", () => void this.refresh());
  }

  /** With no path, closes it. */
  open(root: string | undefined): void {
    batch(() => {
      this.root.value = root;
      this.git.value = null;
      this.selected.value = undefined;
      this.expanded.value = new Set();
      this.listings.value = new Map();
    });
    void this.refresh();
  }

  /** The whole path for one that is relative to the folder. */
  pathOf(relative: string): string {
    const [root, { separator }] = [this.root.value ?? "", this];
    return (root.endsWith(separator) ? root : root + separator) + relative.replaceAll("/", separator);
  }

  /** `undefined` for a path outside the folder. */
  relativeOf(path: string): string | undefined {
    const start = this.pathOf("");
    const isWithin = this.root.value !== undefined && path.startsWith(start);
    return isWithin ? path.slice(start.length).replaceAll(this.separator, "/") : undefined;
  }

  setExpanded(folders: readonly string[], isExpanded: boolean): void {
    const others = [...this.expanded.peek()].filter((folder) => !folders.includes(folder));
    this.expanded.value = new Set(isExpanded ? [...others, ...folders] : others);
    if (isExpanded) void this.readListings();
  }

  collapseAll(): void {
    this.expanded.value = new Set();
  }

  /** Selects a file's row, and opens the folders around it. */
  reveal(path: string): void {
    const relative = this.relativeOf(path);
    if (relative === undefined) return;
    this.selected.value = relative;
    this.setExpanded(foldersAbove(relative), true);
  }

  /** Looks at the disk now, and from time to time after that. */
  async refresh(): Promise<void> {
    const [root, started] = [this.root.peek(), performance.now()];
    clearTimeout(this.timer);
    if (root === undefined) return;
    if (!document.hidden || !this.isRead.peek()) {
      const [status, hasChanged] = await Promise.all([
        this.host.gitStatus(root).catch(() => undefined),
        this.host.rescanSources(root).catch(() => false),
        this.readListings(),
      ]);
      if (status !== undefined && root === this.root.peek()) this.git.value = status;
      if (hasChanged) this.onSourcesChange();
    }
    clearTimeout(this.timer);
    const rest = Math.max(REFRESH_MS, (performance.now() - started) * REST_FACTOR);
    this.timer = window.setTimeout(() => void this.refresh(), rest);
  }

  private async readListings(): Promise<void> {
    const [root, folders] = [this.root.peek(), ["", ...this.expanded.peek()]];
    // While the host is away, what was last seen stays.
    const found = root === undefined ? undefined : await this.host.readFolders(root, folders).catch(() => undefined);
    if (!found || root !== this.root.peek()) return;
    const fresh = folders.map((folder, index) => [folder, found[index] ?? []] as const);
    this.listings.value = new Map([...this.listings.peek(), ...fresh]);
  }
}
