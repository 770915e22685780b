import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { groupBy } from "../../../../common/base/graph.ts";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { workflowName } from "../../../../common/diagram/meaning.ts";
import { purposeOf } from "../../../../common/diagram/purpose.ts";
import type { TriggerShape } from "../../../../common/kinds/trigger/kind.ts";
import { parseRoute } from "../../../../common/kinds/trigger/route.ts";
import type { ServiceOutline, TriggerOutline } from "../../../../runtime/service/types.ts";
import { warning } from "../../core/problems.ts";
import type { Checked } from "../check/type-declarations.ts";
import type { Linked } from "../link/link.ts";
import { packetSchemas } from "../probes/packet-schemas.ts";
import { hooksOf } from "../workflow/triggers.ts";

type Schemas = ReadonlyMap<string, JsonSchema>;

function triggerOutline(shape: TriggerShape): TriggerOutline | [] {
  const { id, http, cron, watch, timeZone, overlap, settleMs } = shape;
  const named = { id, label: titleOf(shape) };
  if (cron !== undefined) return { ...named, kind: "cron", cron: cron.trim(), timeZone, overlap };
  if (watch !== undefined) return { ...named, kind: "watch", pattern: watch.trim(), settleMs };
  const route = parseRoute(http ?? "");
  if (typeof route === "string") return [];
  return { ...named, kind: "http", method: route.method, path: route.path, public: shape.public };
}

/** A diagram's service as plain data. `schemas` has the packets' by workflow id. */
export function outlineOf({ plan, actions, modules }: Linked, schemas: Schemas): ServiceOutline {
  const all = plan.units.flatMap(({ workflows }) => workflows);
  const givingContext = new Set(
    [...modules.values()]
      .flat()
      .flatMap(({ shape, helpers }) => (helpers.some(({ name }) => name === "stepContext") ? shape : [])),
  );
  const workflows = [...groupBy(all, ({ shape }) => workflowName(shape))].flatMap(([name, namesakes]) =>
    namesakes.map((workflow) => ({
      id: workflow.shape.id,
      name: namesakes.length > 1 ? workflow.shape.id : name,
      description: purposeOf(plan.diagram, workflow.shape),
      schema: schemas.get(workflow.shape.id) ?? {},
      isAsync: actions.isAsync(workflow),
      hidesSignal: !givingContext.has(workflow.shape) && !workflow.steps.some((step) => actions.of(step).runs),
      triggers: workflow.triggers.flatMap(({ shape }) => triggerOutline(shape)),
    })),
  );
  return { title: /([^\\/]*?)(\.shapes)?$/.exec(plan.root.path)?.[1] || "service", workflows };
}

/** Warns where a trigger that has no `toPacket` cannot give a packet of its workflow's type. */
function checkTriggerPackets({ plan, actions }: Linked, schemas: Schemas): Diagnostic[] {
  const site = { analyzer: actions.context.analyzer, diagnostics: [] };
  return plan.units.flatMap((unit) =>
    unit.workflows.flatMap(({ shape: workflow, triggers }) =>
      triggers.flatMap((trigger) => {
        const { shape } = trigger;
        const { properties, required, additionalProperties } = schemas.get(workflow.id) ?? {};
        if (!properties || !Array.isArray(required)) return [];
        if (hooksOf(trigger, unit, site).some(({ name }) => name === "toPacket")) return [];
        const type = actions.packetOf(workflow, unit);
        const report = (problem: string, help: string): Diagnostic =>
          warning("trigger-packet", `Trigger "${titleOf(shape)}" ${problem}.`, { shape: shape.id, help });
        if (shape.http === undefined) {
          const lacking = required.filter((name) => shape.watch === undefined || name !== "path");
          const help = `Make that optional, or give the trigger code: export function toPacket(): ${type} { … }`;
          return lacking.length > 0 ? report(`gives no ${lacking.join(", ")}, which ${type} needs`, help) : [];
        }
        const route = parseRoute(shape.http);
        const fields = Object.keys(properties);
        return (typeof route === "string" || additionalProperties || fields.length === 0 ? [] : route.parameters)
          .filter((name) => !fields.includes(name))
          .map((name) =>
            report(`has the parameter :${name}, which is no field of ${type}`, "Rename it, or add the field."),
          );
      }),
    ),
  );
}

/** Nothing, unless the diagram is served or has triggers. The warnings need only each packet's own fields. */
export async function readService(
  { project, folder, files, linked }: Checked,
  needsOutline: boolean,
): Promise<{ outline?: ServiceOutline; unfit: Diagnostic[] }> {
  const { variant, units } = linked.plan;
  const hasTriggers = units.some(({ workflows }) => workflows.some(({ triggers }) => triggers.length > 0));
  if (!variant.served && !hasTriggers) return { unfit: [] };
  const schemas = await packetSchemas(project.checker, folder, files, needsOutline ? undefined : 1);
  return {
    outline: needsOutline ? outlineOf(linked, schemas) : undefined,
    unfit: checkTriggerPackets(linked, schemas),
  };
}
