import type { Connector, Diagram, Shape } from "../../../../common/diagram/model.ts";
import type { Step } from "../../../../common/diagram/steps/types.ts";
import type { NamedModels } from "../../../../common/kinds/llm/settings.ts";
import type { WorkflowShape } from "../../../../common/kinds/traits.ts";
import type { TriggerShape } from "../../../../common/kinds/trigger/kind.ts";

export type { Branch, Fork, Route, Step } from "../../../../common/diagram/steps/types.ts";

/** What is built as one module: an assembly, or the root program. */
export interface Unit {
  /** Absent for the root. */
  readonly assembly?: Shape;
  /** The assembly's label, or `main`. */
  readonly label: string;
  /** The module's file name without its extension: safe, and unique in the plan. */
  readonly fileName: string;
  /** The folder against which its relative imports resolve. */
  readonly folder: string;
  /** The file of the diagram that holds it. */
  readonly path: string;
  /** That diagram's tsconfig, as an absolute path, and the names of its packages. */
  readonly tsconfig?: string;
  readonly dependencies: readonly string[];
  /** That diagram's `models`. */
  readonly models?: NamedModels;
  /** Its code shapes, by id. */
  readonly shapes: Shape[];
  readonly workflows: Workflow[];
  /** The units that it references, each with the connectors that say so. */
  readonly references: Map<Unit, Connector[]>;
}

/** An assembly whose members are the files that match its patterns. */
export interface LinkedAssembly {
  readonly shape: Shape;
  readonly folder: string;
  readonly patterns: readonly string[];
  /** It holds shapes too. */
  readonly hasShapes: boolean;
  /** The linked assemblies that it has an arrow to. */
  readonly arrows: Map<LinkedAssembly, Connector>;
}

export interface Trigger {
  readonly shape: TriggerShape;
  readonly start: Step;
}

export interface Workflow {
  readonly shape: WorkflowShape;
  readonly steps: Step[];
  readonly triggers: readonly Trigger[];
  /** Absent if there are no steps, or the graph has an error. */
  readonly start?: Step;
}

/** A file or an image that is written beside the program. */
export interface Asset {
  readonly shape: Shape;
  /** Relative to the output folder, with forward slashes. */
  readonly path: string;
  readonly folder: string;
  /** The file or folder that a file shape ships, as an absolute path. */
  readonly source?: string;
}

/** A `run` finds packages and files where they are. A `folder` takes them along whole, and a `bundle` takes only code. */
export type Output = "run" | "folder" | "bundle";

/** How a build differs from the ordinary one. */
export interface Variant {
  /** Absent for a run. */
  readonly output?: Output;
  /** Workflows report their runs and steps, as `runtime/trace.ts` describes. */
  readonly traced?: boolean;
  /** Nothing is traced, even if the program observes its workflows. */
  readonly neverTraced?: boolean;
  /** The root's shapes are evaluated, but `main` is not called. */
  readonly withoutMain?: boolean;
  /** The result has the outline of the diagram's service. */
  readonly served?: boolean;
  /** The id of a step at which its workflow starts instead. */
  readonly startAt?: string;
  /** The id of a step whose possible results are wanted, though no connector depends on them. */
  readonly resultsOf?: string;
  /** The ids of steps whose results are to be typed with no regard to the fields that they go into. */
  readonly typedAlone?: readonly string[];
  /** TypeScript's type errors become warnings, and the build goes on. */
  readonly unchecked?: boolean;
}

export interface Plan {
  readonly variant: Variant;
  readonly diagram: Diagram;
  /** In build order, so the root is last. */
  readonly units: readonly Unit[];
  readonly root: Unit;
  /** The workflow of each step, by the step's id. */
  readonly stepOwners: ReadonlyMap<string, Workflow>;
  readonly assets: readonly Asset[];
  readonly linked: readonly LinkedAssembly[];
  /** The file that `main` names, and how a shape of the root would import it. */
  readonly entry?: { readonly path: string; readonly specifier: string };
}
