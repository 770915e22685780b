// Part of `npm run lint`: holds every import to the project's own map.
import { installRoot } from "../../main/platform/install-paths.ts";
import { layerFaults, MAP } from "./faults.ts";

const faults = await layerFaults(installRoot);
if (faults.length > 0) {
  console.error(`${faults.join("\n")}\n\nThe layers are drawn in ${MAP}.`);
  process.exitCode = 1;
}
