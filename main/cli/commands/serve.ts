import { dirname, resolve } from "node:path";
import { exposureFault } from "../../../runtime/service/node.ts";
import { LIMITS } from "../../../runtime/service/types.ts";
import { FileError } from "../../platform/file-error.ts";
import { UsageError } from "../../platform/usage-error.ts";
import type { ServeSettings } from "../../runner/driver/request.ts";
import { launchServer } from "../../runner/driver-launch.ts";
import { runAsService } from "../../runner/service.ts";
import { buildTraced, lacksKeys } from "../build-traced.ts";
import { EXIT } from "../status.ts";

interface ServeOptions extends ServeSettings {
  readonly host: string;
  readonly public?: boolean;
  /** In seconds. */
  readonly grace?: number;
}

export default async function serve(file: string, options: ServeOptions): Promise<number> {
  const { build, outline } = await buildTraced(file, false, true);
  if (!build || lacksKeys(file, build)) return EXIT.fault;
  if (build.workflows.length === 0) throw new FileError(`${file} has no workflow to serve.`);
  if (!outline) throw new FileError(`${file} is not in TypeScript, so it cannot be served.`);
  const token = (build.staged.env?.SHAPEWRIGHT_TOKEN ?? process.env.SHAPEWRIGHT_TOKEN)?.trim();
  const fault = exposureFault(options.host, Boolean(token || options.public));
  if (fault) throw new UsageError(fault);
  const graceMs = options.grace === undefined ? undefined : options.grace * 1000;
  const settings = { ...options, isPublic: options.public, graceMs };
  const launch = launchServer(build.staged, build.workflows, { outline, folder: dirname(resolve(file)), settings });
  return runAsService(launch, graceMs ?? LIMITS.graceMs);
}
