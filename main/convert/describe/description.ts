import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { reachable } from "../../../common/base/graph.ts";
import { languageNameOf } from "../../../common/diagram/languages.ts";
import {
  type ConnectorRole,
  packetTypeOf,
  roleOf,
  STYLE_FIELDS,
  workflowName,
} from "../../../common/diagram/meaning.ts";
import { type Connector, compareText, type Diagram, labelOf, type Shape } from "../../../common/diagram/model.ts";
import { successorsOf } from "../../../common/diagram/steps/routes.ts";
import { holdsTypeScript } from "../../../common/kinds/traits.ts";
import { triggerInWords } from "../../../common/kinds/trigger/kind.ts";
import { planDiagram } from "../../compiler/core/plan/plan.ts";
import type { Unit, Workflow } from "../../compiler/core/plan/types.ts";
import { analyze } from "../../compiler/typescript/syntax/analyze.ts";
import { type Path, pathsFrom } from "./paths.ts";

/** Fields that are described apart, that are only style, or that are bulky. Any other is an option. */
const NOT_OPTIONS = new Set([...STYLE_FIELDS, ..."id kind label in code data conflicts comments unknown".split(" ")]);

export interface ShapeDescription extends Pick<Shape, "id" | "kind" | "in"> {
  readonly label: string;
  /** For TypeScript code. */
  readonly exports?: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
}

export interface WorkflowDescription {
  readonly id: string;
  readonly name: string;
  readonly packet: string;
  readonly assembly?: string;
  /** Absent if it has no steps, or its graph has an error; then there are no paths either. */
  readonly start?: string;
  readonly steps: readonly string[];
  readonly forks: readonly { readonly after: string; readonly branches: readonly string[]; readonly join: string }[];
  readonly paths: readonly Path[];
  /** There are more paths than those listed. */
  readonly pathsCut: boolean;
  /** Absent if it has none. One that starts at the workflow's first step has no paths of its own. */
  readonly triggers?: readonly {
    readonly id: string;
    readonly when: string;
    readonly start: string;
    readonly paths: readonly Path[];
    readonly pathsCut: boolean;
  }[];
}

export interface Description {
  readonly language: string;
  readonly main?: string;
  readonly tsconfig?: string;
  readonly generate?: string;
  readonly layered?: boolean;
  readonly dependencies: Readonly<Record<string, string>>;
  readonly allowScripts?: readonly string[];
  readonly models?: Diagram["settings"]["models"];
  /** In build order. The last is the root program, which has no id. */
  readonly assemblies: readonly {
    readonly id?: string;
    readonly label: string;
    readonly references: readonly string[];
  }[];
  readonly shapes: readonly ShapeDescription[];
  readonly connectors: readonly (Omit<Connector, "comments" | "unknown"> & { readonly role: ConnectorRole })[];
  readonly workflows: readonly WorkflowDescription[];
  /** Faults in the structure. The code is not checked. */
  readonly diagnostics: readonly Diagnostic[];
}

function describeShape(shape: Shape, isParsed: boolean): ShapeDescription {
  return {
    id: shape.id,
    kind: shape.kind,
    label: labelOf(shape),
    in: shape.in,
    exports: isParsed && holdsTypeScript(shape) ? analyze(shape.code ?? "").exports.map(({ name }) => name) : undefined,
    options: Object.fromEntries(
      Object.entries(shape).filter(
        ([name, value]) =>
          !NOT_OPTIONS.has(name) && value !== undefined && !(name === "src" && String(value).startsWith("data:")),
      ),
    ),
  };
}

function describeWorkflow({ shape, steps, triggers, start }: Workflow, { assembly }: Unit): WorkflowDescription {
  const inOrder = [...new Set([...reachable(start ? [start] : [], successorsOf), ...steps])];
  return {
    id: shape.id,
    name: workflowName(shape),
    packet: packetTypeOf(shape),
    assembly: assembly?.id,
    start: start?.shape.id,
    steps: inOrder.map((step) => step.shape.id),
    forks: inOrder.flatMap(({ shape: { id }, fork }) => {
      const branches = fork?.branches.flatMap(({ routes }) => routes.map(({ to }) => to.shape.id)) ?? [];
      return fork ? [{ after: id, branches, join: fork.join.shape.id }] : [];
    }),
    ...pathsFrom(start),
    ...(triggers.length > 0 && {
      triggers: triggers.map((trigger) => ({
        id: trigger.shape.id,
        when: triggerInWords(trigger.shape),
        start: trigger.start.shape.id,
        ...pathsFrom(start && trigger.start !== start ? trigger.start : undefined),
      })),
    }),
  };
}

export function descriptionOf(diagram: Diagram): Description {
  const { plan, diagnostics } = planDiagram(diagram);
  const language = languageNameOf(diagram);
  const byId = (a: { id: string }, b: { id: string }): number => compareText(a.id, b.id);
  const built = new Set(plan.units.map(({ assembly }) => assembly?.id));
  const onlyFiles = plan.linked.flatMap(({ shape, arrows }) =>
    built.has(shape.id)
      ? []
      : { id: shape.id, label: labelOf(shape), references: [...arrows.keys()].map((other) => other.shape.id) },
  );
  return {
    language,
    main: diagram.settings.main,
    tsconfig: diagram.settings.tsconfig,
    generate: diagram.settings.generate,
    layered: diagram.settings.layered,
    dependencies: diagram.settings.dependencies ?? {},
    allowScripts: diagram.settings.allowScripts,
    models: diagram.settings.models,
    assemblies: [
      ...onlyFiles,
      ...plan.units.map(({ assembly, label, references }) => ({
        id: assembly?.id,
        label,
        references: [...references.keys()].flatMap((unit) => unit.assembly?.id ?? []),
      })),
    ],
    shapes: [...diagram.shapes.values()].sort(byId).map((shape) => describeShape(shape, language === "typescript")),
    connectors: [...diagram.connectors.values()].sort(byId).map((connector) => {
      const { id, from, to, comments: _, unknown: __, ...fields } = connector;
      return { id, from, to, role: roleOf(diagram, connector), ...fields };
    }),
    workflows: plan.units.flatMap((unit) => unit.workflows.map((workflow) => describeWorkflow(workflow, unit))),
    diagnostics,
  };
}
