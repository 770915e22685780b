import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import type { ServiceOutline } from "../../../runtime/service/types.ts";
import type { Variant, Workflow } from "../../compiler/core/plan/types.ts";
import type { Linked } from "../../compiler/typescript/link/link.ts";
import type { Layout } from "../../compiler/typescript/names/source-file.ts";
import type { Carried } from "./export-carried.ts";

/** The project that a target adds to. */
export interface Site {
  readonly name: string;
  readonly linked: Linked;
  /** Those of all units. */
  readonly workflows: readonly Workflow[];
  readonly outline: ServiceOutline;
  readonly layout: Layout;
  readonly carried: Carried;
  readonly diagnostics: Diagnostic[];
}

export interface Additions {
  /** The file that `npm start` runs. */
  readonly entry: string;
  /** Further ways in, by the name that each is built to. */
  readonly entries?: Readonly<Record<string, string>>;
  /** The diagram's own ranges win. */
  readonly dependencies?: Readonly<Record<string, string>>;
  /** The files of `runtime` that the sources import. What those import comes along. */
  readonly runtime: readonly string[];
  /** By path: TypeScript, which is formatted, and other text. */
  readonly sources: Iterable<readonly [string, string]>;
  readonly files?: Iterable<readonly [string, string]>;
}

/** A project that is more than the diagram's program. */
export interface Target {
  readonly variant: Variant;
  /** What to do with the project, if that is not just to start it. */
  readonly next?: string;
  /** Nothing is written if it reports an error. */
  additionsTo(site: Site): Additions | undefined;
}
