import { join } from "node:path";
import type { Checker, Type } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import type { SourceFile } from "../names/source-file.ts";
import { SharedSchemas } from "./shared-schemas.ts";

const HEAD = "Execute(";

function standIn(tsType: string): JsonSchema {
  return tsType === "Date" ? { type: "string", format: "date-time", tsType } : { tsType };
}

/** The type of the first parameter of a workflow's `Execute`, whose file is at `path`. */
export async function packetTypeIn(
  checker: Checker,
  path: string,
  { text, bodyOffset }: SourceFile,
): Promise<Type | undefined> {
  const type = await checker.getTypeAtPosition(path, text.indexOf(HEAD, bodyOffset) + HEAD.length);
  return type?.isErrorType() ? undefined : type;
}

/** Asks TypeScript for the type of each generated `Execute`'s first parameter. The files are in `folder`. */
export async function packetSchemas(
  checker: Checker,
  folder: string,
  files: readonly SourceFile[],
  deepest?: number,
): Promise<Map<string, JsonSchema>> {
  const found = new Map<string, JsonSchema>();
  for (const file of files) {
    const { path, module } = file;
    if (!module?.origins) continue;
    const type = await packetTypeIn(checker, join(folder, path), file);
    if (!type) continue;
    const schemas = new SharedSchemas(checker, standIn, deepest);
    found.set(module.shape.id, schemas.complete(await schemas.of(type)));
  }
  return found;
}
