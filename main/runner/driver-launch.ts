import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { serialize } from "node:v8";
import { oneLine } from "../../common/base/text.ts";
import { triggerInWords } from "../../common/kinds/trigger/kind.ts";
import type { ServiceOutline } from "../../runtime/service/types.ts";
import type { BuiltWorkflow } from "../compiler/driver/built-workflows.ts";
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
  const trigger = workflow.waysIn?.get(script?.testCase.steps[0]?.step ?? "");
  return launchDriver(staged, { workflow: placeOf(staged, workflow), packet, script, trigger });
}

function linesOf({ workflows }: ServiceOutline): ServeRequest["lines"] {
  const ofTriggers = workflows
    .flatMap(({ triggers }) => triggers)
    .map((trigger) => {
      if (trigger.kind === "http") return { before: trigger.method, path: trigger.path };
      const words = triggerInWords(trigger.kind === "cron" ? trigger : { watch: trigger.pattern });
      return { before: `${trigger.label}: ${oneLine(words)}` };
    });
  return [
    ...workflows.map(({ name }) => ({ before: "POST", path: `/workflows/${encodeURIComponent(name)}` })),
    ...ofTriggers,
  ];
}

/** Serves the workflows of a traced build without `main`, and keeps its triggers live. */
export function launchServer(
  staged: Launch,
  built: readonly BuiltWorkflow[],
  request: Omit<ServeRequest, "places" | "lines">,
): Launch {
  const places = new Map(built.map((workflow) => [workflow.id, placeOf(staged, workflow)]));
  return launchDriver(staged, { ...request, places, lines: linesOf(request.outline) });
}

/** Runs the workflows of a build without `main` as they are called for. See `DriverCalls`. */
export function launchForCalls(staged: Launch, built: readonly BuiltWorkflow[], outline: ServiceOutline): Launch {
  const callable = outline.workflows.flatMap((workflow) =>
    built.filter(({ id }) => id === workflow.id).map((own) => ({ ...workflow, place: placeOf(staged, own) })),
  );
  return launchDriver(staged, { callable });
}
