import { FileError } from "../../platform/file-error.ts";
import { launchServer } from "../../runner/driver-launch.ts";
import { runAsService } from "../../runner/service.ts";
import { buildTraced, lacksKeys } from "../build-traced.ts";
import { EXIT } from "../status.ts";

export default async function serve(file: string, options: { port: number; maxBody: number }): Promise<number> {
  const { build } = await buildTraced(file);
  if (!build || lacksKeys(file, build)) return EXIT.fault;
  if (build.workflows.length === 0) throw new FileError(`${file} has no workflow to serve.`);
  return runAsService(launchServer(build.staged, build.workflows, options));
}
