import type { ExportChoice } from "../../common/protocol/export.ts";
import { actionTarget } from "./action/target.ts";
import type { Target } from "./project/target.ts";
import { restateTarget } from "./restate/target.ts";
import { serverTarget } from "./server/target.ts";

/** A plain project needs none. */
export function targetOf({ target, platform, workflow }: ExportChoice): Target | undefined {
  if (target === "server") return serverTarget(platform);
  if (target === "github-action") return actionTarget(workflow);
  return target === "restate" ? restateTarget : undefined;
}

export function nextStepFor(target: Target | undefined): string {
  return target?.next ?? "Run it there with: npm install && npm start";
}
