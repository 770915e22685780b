import type { BuildFailure, BuildOptions } from "esbuild";

export const BUNDLE_OPTIONS = {
  bundle: true,
  write: false,
  format: "esm",
  platform: "node",
  target: "node20.19",
  charset: "utf8",
  // Node runs whatever is imported, even where a package.json says `sideEffects: false`.
  ignoreAnnotations: true,
  logLevel: "silent",
} as const satisfies BuildOptions;

export function isBuildFailure(cause: unknown): cause is BuildFailure {
  return cause instanceof Error && "errors" in cause;
}
