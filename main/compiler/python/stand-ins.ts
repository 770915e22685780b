// The TypeScript module that stands for a Python shape. It holds the shape's text, so whatever carries the one carries the other.
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { reachable } from "../../../common/base/graph.ts";
import { toIdentifier } from "../../../common/base/names.ts";
import { titleOf } from "../../../common/base/text.ts";
import { packetTypeOf } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { ownField } from "../../../common/kinds/traits.ts";
import { slashed } from "../../platform/paths.ts";
import type { Plan } from "../core/plan/types.ts";
import type { GuestSite, StandIn } from "../typescript/link/stand-in.ts";
import { templateLiteral } from "../typescript/syntax/tree.ts";
import { Annotations } from "./annotations.ts";
import { needsOf, type Program, type Source } from "./program.ts";
import type { UnitTypes } from "./shared-types.ts";
import { findStepFunction, holds, packetUseOf } from "./step-function.ts";
import type { PythonFunction } from "./syntax.ts";
import { childrenOf, subscriptsOf, textOf } from "./tree.ts";
import { bigPlaces, type Schema } from "./typed-dicts.ts";

const HELPER = "pythonStep";

function exportNameOf({ name }: Source): string {
  return `${name.replaceAll(".", "$")}_py`;
}

function fieldsText(fields: Readonly<Record<string, unknown>>): string {
  const isEmpty = (value: unknown): boolean => !value || (typeof value === "object" && Object.keys(value).length === 0);
  return Object.entries(fields)
    .flatMap(([name, value]) => (isEmpty(value) ? [] : `${name}: ${JSON.stringify(value)}, `))
    .join("");
}

/** The schemas at a path such as `packet.lines`. */
function schemaAt(packet: Schema | undefined, path: string): Schema | undefined {
  const keys = path
    .replace(/^packet\b\.?/, "")
    .split(/[!?]?\./)
    .filter(Boolean);
  return keys.reduce((schema, key) => schema?.properties?.[key] ?? (schema?.additionalProperties || undefined), packet);
}

export class StandIns {
  private readonly plan: Plan;
  private readonly program: Program;
  private readonly typesOf: (source: Source) => UnitTypes;

  constructor(plan: Plan, program: Program, typesOf: (source: Source) => UnitTypes) {
    this.plan = plan;
    this.program = program;
    this.typesOf = typesOf;
  }

  of(source: Source, shape: Shape, site: GuestSite): StandIn {
    const workflow = this.plan.stepOwners.get(shape.id)?.shape;
    if (!workflow) return { body: `export const ${exportNameOf(source)} = ${this.moduleText(source)};\n`, needs: [] };
    const found = findStepFunction(shape, source.facts, packetTypeOf(workflow), site.diagnostics);
    if (!found) return { body: "export {};\n", needs: [] };
    const all = [...reachable([source], needsOf)];
    const isShared = (other: Source): boolean => other.shape !== undefined && !this.program.isStep(other);
    const [packet, result, item] = this.signatureOf(found, source, site);
    const use = packetUseOf(found, source.code);
    const settings = fieldsText({
      ignoresPacket:
        Object.values(use).every(({ length }) => length === 0) &&
        !source.facts.hasSyntaxError &&
        !/\b(locals|vars|eval)\(|^@/m.test(source.code),
      isVoid: result === "void",
      concurrency: ownField(shape, "concurrency"),
      bigints: this.bigintsOf(shape, this.typesOf(source), workflow.id, textOf(found.returns, source.code)),
    });
    const name = `${toIdentifier(found.name.replaceAll("_", " "), "camel", "run")}InPython`;
    const head = `label: ${JSON.stringify(titleOf(shape))}, function: ${JSON.stringify(found.name)}, arity: ${Math.min(2, found.parameters.length)}`;
    const modules = all.map((other) => (isShared(other) ? exportNameOf(other) : this.moduleText(other)));
    return {
      body: `export const ${name} = ${HELPER}<${packet}, ${result}, ${item}>({\n  ${head}, ${settings}\n  modules: [${modules.join(", ")}],\n});\n`,
      helper: { file: "python/step", name: HELPER, local: HELPER },
      needs: all
        .filter(isShared)
        .flatMap((other) => (other.shape ? { shape: other.shape, name: exportNameOf(other) } : [])),
      step: { name, start: found.start, readsContext: found.parameters.length > 1, use },
    };
  }

  /** A hint for each shape that is no step, and that no step comes to. */
  unused(): Diagnostic[] {
    const shapes = [...this.program.ofShapes];
    const steps = shapes.map(([, source]) => source).filter((source) => this.program.isStep(source));
    const used = reachable(steps, needsOf);
    return shapes
      .filter(([, source]) => !used.has(source))
      .map(([shape]) => ({
        code: "unused-python",
        severity: "hint",
        message: `"${titleOf(shape)}" never runs, because it is no step and no Python step uses it.`,
        shape: shape.id,
      }));
  }

  private signatureOf(found: PythonFunction, source: Source, site: GuestSite): [string, string, string] {
    const { written } = this.typesOf(source);
    const scope = {
      typeNamed: (name: string) => (site.isType(name) ? name : written.get(name)),
      builtIn: (name: string) => (site.isType(name) ? `globalThis.${name}` : name),
    };
    const [given, returned] = [new Annotations(scope, "unknown"), new Annotations(scope, "any")];
    const [packet, context] = found.parameters.map(({ annotation }) => annotation);
    const returnsValue = holds(found, (node) => node.name === "ReturnStatement" && childrenOf(node).length > 1);
    const result = found.returns || returnsValue ? returned.of(found.returns, source) : "null";
    return [
      given.of(packet, source),
      result === "null" ? "void" : result,
      given.of(context && subscriptsOf(context)[0], source),
    ];
  }

  private bigintsOf(shape: Shape, { packets, named }: UnitTypes, workflow: string, returns: string): string[][] {
    const [packet, forEach] = [packets.get(workflow), ownField(shape, "forEach")];
    const into = ownField(shape, "into");
    const stored = into === undefined ? undefined : schemaAt(packet, into);
    // An `int` is a number to TypeScript, so only the fields within a result can be `bigint`.
    const result = named.get(returns) ?? (forEach === undefined ? stored : stored?.items);
    return [
      ...bigPlaces(packet, ["packet"]),
      ...bigPlaces(forEach === undefined ? undefined : schemaAt(packet, forEach)?.items, ["item"]),
      ...bigPlaces(result, ["result"]),
    ];
  }

  private moduleText(source: Source): string {
    const { name, title, file, facts, code, shape } = source;
    const uses = [...source.uses].map(([used, owner]) => ({
      used,
      owner,
      isLate: this.program.comesLater(source, used, owner),
    }));
    const owners = (late: boolean): object =>
      Object.fromEntries(uses.filter(({ isLate }) => isLate === late).map(({ used, owner }) => [used, owner.name]));
    const { written } = this.typesOf(source);
    const fields = fieldsText({
      name,
      title,
      file: file && slashed(this.plan.root.folder, file.path),
      uses: owners(false),
      usesLater: owners(true),
      types: shape && [...facts.free.keys()].filter((free) => written.has(free) && !source.uses.has(free)),
    });
    return `{ ${fields}code: ${templateLiteral(code)} }`;
  }
}
