import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import { isIdentifier, toIdentifier } from "../../../../common/base/names.ts";
import { titleOf } from "../../../../common/base/text.ts";
import { error } from "../../core/problems.ts";
import type { Import, Quote } from "../names/module.ts";
import type { HelperImport, RuntimeFile } from "../names/runtime-files.ts";
import type { Binding } from "../names/scopes.ts";
import { asExpression, literal } from "./fields.ts";
import { assertFilled, quoted } from "./quoted.ts";
import type { Code } from "./statements.ts";

/** The names and imports of one generated file. */
export class FileScope {
  readonly imports: Import[] = [];
  readonly helpers: HelperImport[] = [];
  /** The statements that import packages and files. */
  readonly moduleImports: Code[] = [];
  readonly isTraced: boolean;
  /** The code keeps a journal, as `runtime/journal.ts` describes. */
  readonly isDurable: boolean;
  readonly diagnostics: Diagnostic[];
  /** As written, for messages. */
  readonly packetType: string;
  private readonly isVisible: (name: string) => boolean;
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();
  private readonly fromModules = new Map<string, string>();
  private readonly locals = new Map<string, string>();
  private readonly imported = new Map<Binding, string>();
  private readonly used = new Set<string>();

  /** `reserved` holds the words of the text that is copied in, whose meaning no generated name may change. */
  constructor(
    options: Pick<FileScope, "isTraced" | "isDurable" | "diagnostics" | "packetType">,
    reserved: Iterable<string>,
    isVisible: (name: string) => boolean,
  ) {
    this.isTraced = options.isTraced;
    this.isDurable = options.isDurable;
    this.diagnostics = options.diagnostics;
    this.packetType = options.packetType;
    this.taken = new Set(["packet", "globalThis", ...reserved]);
    this.isVisible = isVisible;
  }

  /** An unused identifier made of some words. */
  readonly fresh = (words: string): string => {
    const wanted = isIdentifier(words) ? words : toIdentifier(words.slice(0, 60), "camel", "value");
    let [name, count] = [wanted, this.counts.get(wanted) ?? 1];
    while (this.taken.has(name)) name = wanted + ++count;
    this.counts.set(wanted, count);
    this.taken.add(name);
    return name;
  };

  /** The one name that this file uses for something, such as `step` or `signal`. */
  local(wanted: string): string {
    const name = this.locals.get(wanted) ?? this.fresh(wanted);
    this.locals.set(wanted, name);
    this.used.add(wanted);
    return name;
  }

  /** Whether the function that is being written uses it. */
  has(wanted: string): boolean {
    return this.used.has(wanted);
  }

  startFunction(): void {
    this.used.clear();
  }

  helper(file: RuntimeFile, name: string): string {
    if (!this.locals.has(name)) this.helpers.push({ file, name, local: this.local(name) });
    return this.local(name);
  }

  importStep(binding: Binding): string {
    const known = this.imported.get(binding);
    if (known) return known;
    const local = this.fresh(
      binding.name === "default" ? toIdentifier(titleOf(binding.shape), "camel", "run") : binding.name,
    );
    this.imported.set(binding, local);
    this.imports.push({ binding, local, value: true, eager: false, isStep: true });
    return local;
  }

  /** An export of a package or a file, by a name like `wanted`. `place` is where `name` was written. */
  importModule(module: string, name: string, wanted: string, place: Omit<Quote, "start" | "text">): string {
    // An item of a list gets an import of its own, through which a rename reaches it.
    const key = JSON.stringify([module, name, place.path && [place.shape, place.path]]);
    const known = this.fromModules.get(key);
    if (known !== undefined) return known;
    const local = this.fresh(wanted);
    this.fromModules.set(key, local);
    const added = (text: string): Code => [{ ...place, text, isAdded: true }];
    const from = ` from ${literal(module)};`;
    const alias = local === name ? "" : ` as ${local}`;
    this.moduleImports.push(
      name === "default"
        ? added(`import ${local}${from}`)
        : [...added("import { "), { ...place, text: name }, ...added(`${alias} }${from}`)],
    );
    return local;
  }

  /** A global, even where the diagram has a name like it. */
  builtIn(name: string): string {
    const imported = [...this.imports.map(({ local }) => local), ...this.fromModules.values()];
    return this.isVisible(name) || imported.includes(name) ? `globalThis.${name}` : name;
  }

  /** A field that holds an expression. One that is anything else is reported, and never reaches the code. */
  expression(raw: string, quote: Omit<Quote, "start" | "text">, what: string, filled?: ReadonlySet<string>): Code {
    const text = asExpression(raw);
    if (text !== undefined) return quoted(text, quote, assertFilled(text, filled));
    const { shape, connector } = quote;
    this.diagnostics.push(
      error("bad-expression", `${what} must be one TypeScript expression, without comments.`, { shape, connector }),
    );
    return ["(packet as never)"];
  }
}
