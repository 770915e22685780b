import type { TestCase } from "../../../common/cases/case.ts";
import type { StepTargets } from "../../../common/cases/targets.ts";

/** Where a workflow is, as absolute paths into a build without `main`. */
export interface WorkflowPlace {
  readonly entry: string;
  readonly module: string;
  readonly name: string;
}

/** Which steps are answered from a record, by their ids. */
export interface Script {
  readonly testCase: TestCase;
  readonly stubs: ReadonlySet<string>;
  /** The model and approval steps, which are always awaited. */
  readonly outside: ReadonlySet<string>;
  readonly targets: ReadonlyMap<string, StepTargets>;
}

export interface RunRequest {
  readonly workflow: WorkflowPlace;
  readonly packet: unknown;
  readonly script?: Script;
}

export interface ServeRequest {
  /** By the name that each has in a URL. */
  readonly workflows: ReadonlyMap<string, WorkflowPlace>;
  readonly port: number;
  readonly maxBody: number;
}

/** What the driver is to do. It gets the path of a file that holds this, in V8's serialization. */
export type DriverRequest = RunRequest | ServeRequest;
