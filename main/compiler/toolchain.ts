import type { Diagnostic } from "../../common/base/diagnostic.ts";
import type { Answer, Asked, Question } from "../../common/protocol/language.ts";
import type { Work } from "../workspace/packages/npm.ts";
import type { Plan } from "./plan/types.ts";
import type { Linked } from "./typescript/link.ts";
import type { Outside } from "./typescript/outside/reach.ts";

export type OutputFiles = ReadonlyMap<string, string | Uint8Array>;

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  /** The source generated for each workflow, by its id. */
  readonly generated: Readonly<Record<string, string>>;
}

export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  /** Where it must run, if not in the folder that its starter chooses. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface Modules {
  /** By path within the output folder. */
  readonly files: OutputFiles;
  /** Files and folders that the program needs as they are, by their paths from the output folder. A run links them. */
  readonly carried?: ReadonlyMap<string, string>;
  /** The file that starts the program. */
  readonly entry: string;
  /** The labels of the units that were built, and of those whose last build still held, in build order. */
  readonly built: readonly string[];
  readonly cached: readonly string[];
  /** How to start the program once the files are in `folder`. */
  launch(folder: string): Launch;
}

/** Turns a plan into modules. It may keep state between calls, to be quick, but gives the answers of a fresh one. */
export interface Toolchain {
  /** The output paths that are known before building, which no asset may take. */
  modulePaths(plan: Plan): string[];
  check(plan: Plan): Promise<CheckResult>;
  /** Checks as well; there are modules only if nothing is wrong. */
  build(plan: Plan, work: Work): Promise<CheckResult & { readonly modules?: Modules }>;
  /** A launch of what will be built into `folder`, which waits until it is told to begin. It can start beside the build. */
  heldLaunch?(folder: string): Launch;
  /** The user's files outside the diagram that the last build read. */
  filesRead?(): string[];
  /** The plan with its names resolved, where the toolchain is TypeScript's. */
  analyse?(plan: Plan): Promise<CheckResult & { readonly linked: Linked; readonly outside: Outside }>;
  /** For the editor. A toolchain without a language service leaves it out. */
  ask?<Name extends Question>(plan: Plan, question: Name, asked: Asked<Name>): Promise<Answer<Name>>;
  /** Also forgets what it has read of files outside the diagram. The next call starts afresh. */
  dispose(): Promise<void>;
}
