import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Project } from "typescript/async";
import { isPythonName } from "../../../common/base/names.ts";
import type { Unit } from "../core/plan/types.ts";
import type { Linked } from "../typescript/link/link.ts";
import type { Binding } from "../typescript/names/scopes.ts";
import { type Layout, renamed, type SourceFile, specifierFor } from "../typescript/names/source-file.ts";
import { packetTypeIn } from "../typescript/probes/packet-schemas.ts";
import type { Program } from "./program.ts";
import { bigPlaces, type Field, NamedSchemas, type Schema, TypedDicts } from "./typed-dicts.ts";

const PROBE_FILE = "python-types.ts";

/** What Python sees of TypeScript in one unit. */
export interface UnitTypes {
  readonly stubs: string;
  /** How TypeScript writes each type in them. */
  readonly written: ReadonlyMap<string, string>;
  /** Those of each TypedDict, by its name. */
  readonly fields: ReadonlyMap<string, readonly Field[]>;
  /** The schemas of the types that the code names, and of the packets by their workflows' ids. */
  readonly named: ReadonlyMap<string, Schema>;
  readonly packets: ReadonlyMap<string, Schema>;
}

const NONE: UnitTypes = {
  stubs: new TypedDicts(new Map()).text,
  written: new Map(),
  fields: new Map(),
  named: new Map(),
  packets: new Map(),
};

/** Asks TypeScript for the packets' types, and for the others that Python code names. See `StepTypes` for the rounds. */
export class SharedTypes {
  private known = new Map<string, UnitTypes>();
  private asked: { unit: Unit; binding: Binding; position: number }[] = [];

  of(unit: Unit): UnitTypes {
    return this.known.get(unit.fileName) ?? NONE;
  }

  questions(program: Program, { scopes, plan }: Linked, layout: Layout): [string, string] {
    let text = "export {};\n";
    this.asked = [];
    for (const [shape, source] of program.ofShapes) {
      const unit = plan.units.find(({ fileName }) => fileName === source.unit.fileName) ?? source.unit;
      for (const name of source.facts.free.keys()) {
        const [binding] = source.uses.has(name) ? [] : scopes.resolve(name, shape, unit);
        if (!binding || (binding.kind !== "type" && !(binding.kind === "data" && /^\p{Lu}.*\p{Ll}/u.test(name))))
          continue;
        if (this.asked.some((other) => other.unit === unit && other.binding.name === name)) continue;
        const local = `type${this.asked.length}`;
        text += `import type { ${renamed(name, local)} } from ${specifierFor(PROBE_FILE, layout.fileOf(binding.shape))};\n`;
        this.asked.push({ unit, binding, position: text.length + "let ".length });
        text += `let of${local}: ${local};\n`;
      }
    }
    return [PROBE_FILE, text];
  }

  /** Takes the answers, and says whether the code that was generated from the last ones still holds. */
  async confirm(
    { checker }: Project,
    folder: string,
    program: Program,
    linked: Linked,
    files: readonly SourceFile[],
  ): Promise<boolean> {
    const known = new Map<string, UnitTypes>();
    const withPython = new Set([...program.ofShapes.values()].map(({ unit }) => unit.fileName));
    for (const unit of linked.plan.units.filter(({ fileName }) => withPython.has(fileName))) {
      const schemas = new NamedSchemas(checker, (tsType) => ({ tsType }));
      const [named, packets] = [new Map<string, Schema>(), new Map<string, Schema>()];
      const roots = new Map<string, { schema: Schema; written: string }>();
      const byType = new Map<number, Schema>();
      for (const { shape } of unit.workflows) {
        const file = files.find(({ module }) => module?.shape === shape);
        const type = file && (await packetTypeIn(checker, join(folder, file.path), file));
        if (!type) continue;
        const schema = byType.get(type.id) ?? (await schemas.of(type));
        const written = linked.actions.packetOf(shape, unit);
        byType.set(type.id, schema);
        packets.set(shape.id, schema);
        // `Partial<Order>` and its like have no name of their own.
        if (isPythonName(written)) roots.set(written, { schema, written });
        else if (!roots.has("Packet")) roots.set("Packet", { schema, written: `(${written})` });
      }
      for (const { binding, position } of this.asked.filter((question) => question.unit === unit)) {
        const type = await checker.getTypeAtPosition(join(folder, PROBE_FILE), position);
        if (!type || type.isErrorType()) continue;
        const schema = byType.get(type.id) ?? (await schemas.of(type));
        named.set(binding.name, schema);
        roots.set(binding.name, { schema, written: binding.name });
      }
      const { text, written, fields } = new TypedDicts(roots);
      known.set(unit.fileName, { stubs: text, written, fields, named, packets });
    }
    const inCode = (all: ReadonlyMap<string, UnitTypes>): unknown =>
      [...all].map(([unit, { written, named, packets }]) => [
        unit,
        written,
        [...named, ...packets].flatMap(([name, schema]) => bigPlaces(schema, [name])),
      ]);
    const isSettled = isDeepStrictEqual(inCode(known), inCode(this.known));
    this.known = known;
    return isSettled;
  }
}
