import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { serialize } from "node:v8";
import { groupBy } from "../../common/base/graph.ts";
import type { BuiltWorkflow } from "../compiler/driver/compiler.ts";
import { driverScript } from "../platform/install-paths.ts";
import type { Launch } from "../platform/launch.ts";
import { entryOf, launchModule } from "../platform/launch.ts";
import type { DriverRequest, Script, ServeRequest, WorkflowPlace } from "./driver/request.ts";

function placeOf(staged: Launch, { module, name }: BuiltWorkflow): WorkflowPlace {
  const entry = entryOf(staged);
  return { entry, module: join(dirname(entry), module), name };
}

function launchDriver(staged: Launch, request: DriverRequest): Launch {
  const file = join(dirname(dirname(entryOf(staged))), "request.bin");
  writeFileSync(file, serialize(request));
  const launch = launchModule(driverScript);
  return { ...launch, args: [...launch.args, file], env: { ...staged.env, ...launch.env } };
}

/** Starts one workflow of a build without `main`, instead of the program that `staged` would start. */
export function launchWorkflow(staged: Launch, workflow: BuiltWorkflow, packet: unknown, script?: Script): Launch {
  return launchDriver(staged, { workflow: placeOf(staged, workflow), packet, script });
}

/** Serves the workflows of a traced build without `main`: each by its name, or by its id if several have that name. */
export function launchServer(
  staged: Launch,
  built: readonly BuiltWorkflow[],
  options: Omit<ServeRequest, "workflows">,
): Launch {
  const named = [...groupBy(built, ({ name }) => name)].flatMap(([name, all]) =>
    all.map((workflow) => [all.length > 1 ? workflow.id : name, placeOf(staged, workflow)] as const),
  );
  return launchDriver(staged, { ...options, workflows: new Map(named) });
}
