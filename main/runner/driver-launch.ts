import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { serialize } from "node:v8";
import type { BuiltWorkflow } from "../compiler/compiler.ts";
import type { Launch } from "../compiler/toolchain.ts";
import { driverScript } from "../install-paths.ts";
import type { DriverRequest } from "./driver/request.ts";
import { entryOf, launchModule } from "./node-launch.ts";

/** Starts one workflow of a build without `main`, instead of the program that `staged` would start. */
export function launchWorkflow(staged: Launch, { module, name }: BuiltWorkflow, packet: unknown): Launch {
  const entry = entryOf(staged);
  const folder = dirname(entry);
  const request: DriverRequest = { workflow: { entry, module: join(folder, module), name }, packet };
  const file = join(dirname(folder), "request.bin");
  writeFileSync(file, serialize(request));
  const launch = launchModule(driverScript);
  return { ...launch, args: [...launch.args, file] };
}
