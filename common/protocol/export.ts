export const TARGET_NAMES = ["project", "server", "github-action", "restate"] as const;
export const PLATFORMS = ["node", "lambda", "workers"] as const;

export type Platform = (typeof PLATFORMS)[number];

/** What kind of project an export writes. */
export interface ExportChoice {
  readonly target: (typeof TARGET_NAMES)[number];
  /** For a server: where it must be able to run. */
  readonly platform?: readonly Platform[];
  /** For an action: which workflow it runs. */
  readonly workflow?: string;
}
