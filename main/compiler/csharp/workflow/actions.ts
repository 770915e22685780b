import { reachable } from "../../../../common/base/graph.ts";
import { toIdentifier } from "../../../../common/base/names.ts";
import { methodNameOf } from "../../../../common/diagram/languages.ts";
import { packetTypeOf, workflowName } from "../../../../common/diagram/meaning.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { holdsSource, workflowRunBy } from "../../../../common/kinds/traits.ts";
import type { Plan, Step, Unit, Workflow } from "../../core/plan/types.ts";
import { bareCode, declaresType, enumMembers, type Method, methodsNamed, wordsOf } from "../syntax.ts";

/** For a method that is not found: the compiler says whether there is one. */
const PLAIN: Method = { result: "void", isAsync: false, parameters: "" };

export function calledClassOf(shape: Shape): string | undefined {
  const name = workflowRunBy(shape);
  return name === undefined ? undefined : toIdentifier(name.replaceAll("$", " "), "pascal", "Workflow");
}

/** Works out what each step calls, and so which workflows wait. */
export class Actions {
  readonly plan: Plan;
  private readonly methods = new Map<Step, Method>();
  private readonly targets = new Map<Step, Workflow | undefined>();
  private readonly waiting: ReadonlySet<Workflow | undefined>;

  constructor(plan: Plan) {
    this.plan = plan;
    const callers = new Map<Workflow | undefined, Workflow[]>();
    for (const unit of plan.units) {
      const inReach = [...unit.references.keys(), unit].flatMap(({ workflows }) => workflows);
      const named = new Map(inReach.map((workflow) => [workflowName(workflow.shape), workflow]));
      for (const workflow of unit.workflows) {
        for (const step of workflow.steps) {
          const name = calledClassOf(step.shape);
          if (holdsSource(step.shape)) this.methods.set(step, this.findMethod(step.shape, workflow, unit));
          if (name === undefined) continue;
          const target = named.get(name);
          this.targets.set(step, target);
          callers.set(target, [...(callers.get(target) ?? []), workflow]);
        }
      }
    }
    const waitsItself = (step: Step): boolean => {
      const { timeoutMs, retry, forEach, concurrency = 1 } = step.shape;
      const overlaps = step.fork !== undefined || (forEach !== undefined && concurrency > 1);
      return overlaps || timeoutMs !== undefined || Boolean(retry?.delayMs) || this.methodOf(step).task !== undefined;
    };
    this.waiting = reachable(
      plan.units.flatMap(({ workflows }) => workflows).filter(({ steps }) => steps.some(waitsItself)),
      (workflow) => callers.get(workflow) ?? [],
    );
  }

  methodOf(step: Step): Method {
    return this.methods.get(step) ?? PLAIN;
  }

  targetOf(step: Step): Workflow | undefined {
    return this.targets.get(step);
  }

  waits(workflow: Workflow | undefined): boolean {
    return this.waiting.has(workflow);
  }

  /** All that a step can return, as JSON, if that is a `bool` or an enum of the diagram. */
  resultsOf(step: Step): string[] {
    const { result } = this.methodOf(step);
    if (step.shape.forEach !== undefined || step.choices.every(({ connector }) => connector.when === undefined))
      return [];
    if (result === "bool") return ["true", "false"];
    const name = result.split(".").at(-1) ?? "";
    const [members = [], rival] = this.sources()
      .map((code) => enumMembers(code, name))
      .filter((found) => found);
    return rival ? [] : members.map((member) => JSON.stringify(member));
  }

  /** A nested workflow that names no type of its own runs on the outer one's. */
  packetOf({ shape, steps }: Workflow): string {
    const outer = shape.packet === undefined ? this.plan.stepOwners.get(shape.id) : undefined;
    const own = packetTypeOf(shape);
    const isKnown = (): boolean =>
      steps.some((step) => wordsOf(this.methodOf(step).parameters).includes(own)) ||
      this.sources().some((code) => declaresType(code, own));
    return outer && (own === workflowName(shape) || !isKnown()) ? this.packetOf(outer) : own;
  }

  /** Whether code calls `Execute()` for a run on a new packet, as FlowSharp's does, and has not declared that itself. */
  startsEmpty({ shape }: Workflow): boolean {
    const name = workflowName(shape);
    const naming = this.sources().filter((code) => code.includes(name));
    const call = new RegExp(`\\b${name}\\.Execute\\(\\s*\\)`);
    const declares = (code: string): boolean =>
      declaresType(code, name) && methodsNamed(code, "Execute").some(({ parameters }) => !parameters.trim());
    return naming.some((code) => call.test(bareCode(code))) && !naming.some(declares);
  }

  private sources(): string[] {
    return this.plan.units.flatMap(({ shapes }) => shapes.map(({ code = "" }) => code));
  }

  /** In the step's own shape, or else in another part of its class. Of overloads, the one that takes the packet. */
  private findMethod(step: Shape, { shape }: Workflow, unit: Unit): Method {
    const inShape = ({ code = "" }: Shape): Method[] => methodsNamed(code, methodNameOf(step));
    const own = inShape(step);
    const found =
      own.length > 0
        ? own
        : unit.shapes.filter(({ code = "" }) => declaresType(code, workflowName(shape))).flatMap(inShape);
    const packet = wordsOf(packetTypeOf(shape)).at(-1) ?? "";
    const fit = ({ parameters }: Method): number =>
      Number(wordsOf(parameters).includes(packet)) * 2 + Number(!parameters.includes(","));
    return found.toSorted((a, b) => fit(b) - fit(a))[0] ?? PLAIN;
  }
}
