import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { groupBy } from "../../../../common/base/graph.ts";
import { listOf, oneLine, titleOf } from "../../../../common/base/text.ts";
import { linkedFile } from "../../../../common/diagram/linked-code.ts";
import { compareText, type Shape } from "../../../../common/diagram/model.ts";
import { isPython } from "../../../../common/kinds/traits.ts";
import type { Plan, Unit, Workflow } from "../../core/plan/types.ts";
import { error } from "../../core/problems.ts";
import type { GuestStep, WorkflowContext } from "../emit/context.ts";
import { isMember, type MembersOf } from "../names/members.ts";
import type { Import, Module } from "../names/module.ts";
import { GLOBAL_HELPERS, type HelperImport, OBSERVE } from "../names/runtime-files.ts";
import { type Binding, placeIn, Scopes } from "../names/scopes.ts";
import type { Analyzer, CodeFacts, Export } from "../syntax/analyze.ts";
import { Actions } from "../workflow/actions.ts";
import { generateWorkflow } from "../workflow/source.ts";
import { defaultMains } from "./default-main.ts";
import { evaluationOrder } from "./evaluation-order.ts";
import { linkedModule } from "./linked-module.ts";
import { memberModules, withOwnUnits } from "./member-modules.ts";
import { type GuestSite, type StandIn, standInModule } from "./stand-in.ts";
import { unusedReferences } from "./unused-references.ts";

/** A plan with every name resolved. */
export interface Linked {
  readonly plan: Plan;
  readonly scopes: Scopes;
  readonly actions: Actions;
  /** Each unit's modules, in the order in which they are evaluated. */
  readonly modules: ReadonlyMap<Unit, readonly Module[]>;
  readonly diagnostics: readonly Diagnostic[];
}

/** What only the disk can tell of linked shapes and linked assemblies. */
export interface FileNames {
  readonly exports: ReadonlyMap<Shape, readonly Export[]>;
  readonly membersOf: MembersOf;
  readonly standInFor?: (shape: Shape, site: GuestSite) => StandIn | undefined;
}

function ambiguity(name: string, candidates: readonly Binding[]): Diagnostic {
  if (candidates.some(({ shape }) => isMember(shape))) {
    const owners = listOf(candidates.map(({ shape }) => linkedFile(shape) ?? titleOf(shape)));
    return error("ambiguous-name", `"${name}" is exported by each of ${owners}.`, {
      help: "Import it by its file's path.",
    });
  }
  const owners = listOf(candidates.map(({ unit }) => oneLine(unit.label)));
  const help = "Rename one of them, or remove one of the references.";
  return error("ambiguous-name", `"${name}" is exported by each of the referenced assemblies ${owners}.`, { help });
}

function resolveUses(shape: Shape, unit: Unit, facts: CodeFacts, scopes: Scopes, diagnostics: Diagnostic[]): Import[] {
  const imports: Import[] = [];
  for (const [name, uses] of groupBy(facts.uses, (use) => use.name)) {
    const candidates = scopes.resolve(name, shape, unit);
    const [binding] = candidates;
    if (!binding) continue;
    const value = uses.some((use) => use.value);
    // A type of the diagram's does not hide a global value of the same name, such as `Request`.
    if (binding.kind === "type" && uses.every((use) => use.value) && name in globalThis) continue;
    if (candidates.length > 1 && !facts.syntaxError)
      diagnostics.push({ ...ambiguity(name, candidates), ...placeIn(shape, uses[0]?.start ?? 0, name.length) });
    imports.push({
      binding,
      local: name,
      value: value && binding.kind !== "type",
      eager: uses.some((use) => use.eager),
    });
  }
  for (const { start, end } of facts.starExports) {
    const help = 'Name what it exports: export { a, b } from "…".';
    diagnostics.push(
      error("export-star", "A shape cannot use `export * from`, because its exports must be known by name.", {
        help,
        ...placeIn(shape, start, end - start),
      }),
    );
  }
  return imports;
}

/** An export of the diagram's wins over one of the same name. */
function helpersUsed({ uses }: CodeFacts, imports: readonly Import[]): HelperImport[] {
  return GLOBAL_HELPERS.filter(
    ({ name }) => uses.some((use) => use.name === name) && !imports.some(({ local }) => local === name),
  );
}

export function link(
  given: Plan,
  analyzer: Analyzer,
  types: Pick<WorkflowContext, "signatureOf" | "callResultOf" | "storesValue" | "answerTypeOf" | "toolSignatureOf">,
  emitsMetadata: (unit: Unit) => boolean = () => false,
  files?: FileNames,
): Linked {
  const plan = withOwnUnits(given);
  const diagnostics: Diagnostic[] = [];
  const exportsOf = (shape: Shape): readonly Export[] =>
    isPython(shape) ? [] : (files?.exports.get(shape) ?? analyzer.factsOf(shape.code ?? "").exports);
  const scopes = new Scopes(plan, exportsOf, files?.membersOf ?? (() => []), diagnostics);
  const guestSteps = new Map<Shape, GuestStep | undefined>();
  const ofPython = (shape: Shape, unit: Unit): Module => {
    const isType = (name: string): boolean => scopes.resolve(name, shape, unit).some(({ kind }) => kind === "type");
    const standIn = files?.standInFor?.(shape, { isType, diagnostics }) ?? { body: "export {};", needs: [] };
    guestSteps.set(shape, standIn.step);
    const resolve = (facts: CodeFacts): Import[] => resolveUses(shape, unit, facts, scopes, diagnostics);
    return standInModule(shape, unit, standIn, { plan, analyzer, resolve });
  };
  const ofShape = (shape: Shape, unit: Unit): Module => {
    if (isPython(shape)) return ofPython(shape, unit);
    const file = linkedFile(shape);
    if (file !== undefined)
      return linkedModule(shape, file, unit, { exports: exportsOf(shape), analyzer }, diagnostics);
    const body = shape.code ?? "";
    const facts = analyzer.factsOf(body);
    // Decorator metadata holds the classes that a declaration names only as types.
    const uses =
      facts.isDecorated && emitsMetadata(unit) ? facts.uses.map((use) => ({ ...use, value: true })) : facts.uses;
    const imports = resolveUses(shape, unit, { ...facts, uses }, scopes, diagnostics);
    return { shape, unit, body, facts, imports, helpers: helpersUsed(facts, imports) };
  };
  const modules = new Map(plan.units.map((unit) => [unit, unit.shapes.map((shape) => ofShape(shape, unit))]));
  const isTraced =
    !plan.variant.neverTraced &&
    (plan.variant.traced || [...modules.values()].some((own) => own.some(({ helpers }) => helpers.includes(OBSERVE))));
  const actions = new Actions({ plan, scopes, analyzer, diagnostics, isTraced, guestSteps, ...types });
  const ofWorkflow = (workflow: Workflow, unit: Unit): Module => {
    const source = generateWorkflow(workflow, unit, actions);
    const facts = analyzer.factsOf(source.body);
    const given = new Set([...source.imports, ...source.helpers].map(({ local }) => local));
    const open = { ...facts, uses: facts.uses.filter(({ name }) => !given.has(name)) };
    return {
      ...source,
      shape: workflow.shape,
      unit,
      facts,
      imports: [...resolveUses(workflow.shape, unit, open, scopes, diagnostics), ...source.imports],
    };
  };
  for (const [unit, own] of modules) {
    const all = [...own, ...unit.workflows.map((workflow) => ofWorkflow(workflow, unit))];
    modules.set(
      unit,
      evaluationOrder(
        all.sort((a, b) => compareText(a.shape.id, b.shape.id)),
        diagnostics,
      ),
    );
  }
  const members = memberModules(scopes.usedMembers, [...modules.values()].flat(), analyzer);
  for (const [unit, own] of groupBy(members, (module) => module.unit)) {
    unit.shapes.push(...own.map(({ shape }) => shape));
    modules.set(unit, [...own, ...(modules.get(unit) ?? [])]);
  }
  diagnostics.push(...defaultMains(modules.get(plan.root) ?? [], { plan, scopes }));
  return { plan, scopes, actions, modules, diagnostics: [...diagnostics, ...unusedReferences(modules)] };
}
