// What a diagram does that a platform cannot.

import { titleOf } from "../../../common/base/text.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { inFull, isMcpServer, type ListedTool, SANDBOX } from "../../../common/kinds/llm/tools.ts";
import { holdsTypeScript, isPython, mayAskPerson, ownField } from "../../../common/kinds/traits.ts";
import type { Workflow } from "../../compiler/core/plan/types.ts";
import { parseModule } from "../../compiler/typescript/syntax/analyze.ts";
import type { Site } from "../project/target.ts";

export interface Obstacle {
  /** As a clause: `step "Approve" waits for a person`. */
  readonly what: string;
  readonly shape?: string;
}

/** Workers lack these, or have them in name only. */
const NODE_ONLY = /^(node:)?(fs|fs\/promises|child_process|worker_threads|cluster|dgram|vm)$|^node:sqlite$/;

function about(noun: string, shape: Shape, does: string): Obstacle {
  return { what: `${noun} "${titleOf(shape)}" ${does}`, shape: shape.id };
}

export function approvalsIn(workflows: Iterable<Workflow>): Obstacle[] {
  const steps = [...workflows].flatMap(({ steps }) => steps.map(({ shape }) => shape));
  return steps.filter(mayAskPerson).map((shape) => about("step", shape, "waits for a person"));
}

export function watchesIn(workflows: readonly Workflow[]): Obstacle[] {
  const triggers = workflows.flatMap(({ triggers }) => triggers.map(({ shape }) => shape));
  return triggers.filter(({ watch }) => watch !== undefined).map((shape) => about("trigger", shape, "watches files"));
}

/** For where there is only JavaScript, nothing runs between requests, and schedules go by the minute. */
export function obstaclesToFunctions({ workflows }: Site): Obstacle[] {
  const bySeconds = workflows
    .flatMap(({ triggers }) => triggers.map(({ shape }) => shape))
    .filter(({ cron = "" }) => /^(?!0+\s)\S+(\s+\S+){5}$/.test(cron.trim()));
  return [
    ...approvalsIn(workflows),
    ...watchesIn(workflows),
    ...workflows
      .flatMap(({ steps }) => steps.filter(({ shape }) => isPython(shape)))
      .map(({ shape }) => about("step", shape, "runs Python")),
    ...bySeconds.map((shape) => about("trigger", shape, "is scheduled by the second")),
  ];
}

function nodeOnlyImport(code: string): string | undefined {
  const imports = parseModule(code).module.staticImports.filter(
    ({ entries }) => entries.length === 0 || entries.some(({ isType }) => !isType),
  );
  return imports.map(({ moduleRequest }) => moduleRequest.value).find((name) => NODE_ONLY.test(name));
}

function needsNode(tool: ListedTool): boolean {
  return !isMcpServer(tool) && (inFull(tool).use === SANDBOX || inFull(tool).folder !== undefined);
}

export function obstaclesToWorkers(site: Site): Obstacle[] {
  const { linked, carried, workflows } = site;
  const shapes = [...linked.modules.values()]
    .flatMap((modules) => modules.map(({ shape }) => shape))
    .filter(holdsTypeScript);
  const sources = [...shapes.map((shape) => ({ shape, code: shape.code ?? "", path: "" })), ...carried.files];
  const naming = ({ shape, path }: { shape?: Shape; path: string }, does: string): Obstacle =>
    shape ? about("shape", shape, does) : { what: `${carried.placeOf(path)} ${does}` };
  const steps = workflows.flatMap(({ steps }) => steps.map(({ shape }) => shape));
  return [
    ...obstaclesToFunctions(site),
    ...sources.flatMap((source) => {
      const name = nodeOnlyImport(source.code);
      return name === undefined ? [] : naming(source, `imports ${name}`);
    }),
    ...carried.sources
      .filter(({ sites }) => sites.anchors.length > 0 || sites.computed.length > 0)
      .map((source) => naming(source, "looks for files as it runs")),
    ...steps
      .filter((shape) => ownField(shape, "tools")?.some(isMcpServer))
      .map((shape) => about("step", shape, "starts an MCP server")),
    ...steps
      .filter((shape) => ownField(shape, "tools")?.some(needsNode))
      .map((shape) => about("step", shape, "has a tool that needs files or the sandbox")),
  ];
}
