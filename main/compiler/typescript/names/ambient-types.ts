// The types that every shape sees, for code that leaves Shapewright. There they are a module, since globals would
// clash with the project's own and with those of a second diagram.
import { parseModule } from "../syntax/analyze.ts";
import { freeNames } from "../syntax/free-names.ts";
import { runtimeText } from "./runtime-files.ts";

const DECLARATION = /^(?:interface|type) (\w+)/gm;
const AMBIENT = runtimeText("workflow.d");

export const AMBIENT_NAMES: readonly string[] = [...AMBIENT.matchAll(DECLARATION)].map(([, name = ""]) => name);
export const AMBIENT_MODULE = AMBIENT.replace(DECLARATION, "export $&");

const MENTION = new RegExp(`\\b(${AMBIENT_NAMES.join("|")})\\b`);
const QUALIFIED = new RegExp(`\\bglobalThis\\.(?=${MENTION.source})`, "g");

/** The statement that gives some code the ambient types that it uses, or nothing. `specifier` has its quotes. */
export function ambientImport(code: string, specifier: string): string {
  const free = new Set(MENTION.test(code) ? freeNames(parseModule(code).program).map(({ name }) => name) : []);
  const used = AMBIENT_NAMES.filter((name) => free.has(name));
  return used.length > 0 ? `import type { ${used.join(", ")} } from ${specifier};\n` : "";
}

/** A workflow says `globalThis.ExecuteOptions` where a shape has taken the name. */
export function withoutAmbientGlobals(code: string, specifier: string): string {
  return code.replace(QUALIFIED, () => `import(${specifier}).`);
}
