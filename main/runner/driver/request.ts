/** Where a workflow is, as absolute paths into a build without `main`. */
export interface WorkflowPlace {
  readonly entry: string;
  readonly module: string;
  readonly name: string;
}

/** What the driver is to do. It gets the path of a file that holds this, in V8's serialization. */
export interface DriverRequest {
  readonly workflow: WorkflowPlace;
  readonly packet: unknown;
}
