/** How the caller of some long work cancels it and hears of its progress. */
export interface TaskControl {
  readonly signal?: AbortSignal;
  /** Starts a line of progress. */
  onProgress?(text: string): void;
  /** Rewrites that line. Where a line cannot be rewritten, leave it out. */
  onUpdate?(text: string): void;
}
