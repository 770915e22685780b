import { join } from "node:path";
import type { Checker } from "typescript/async";
import type { JsonSchema } from "../../../../common/base/json-schema.ts";
import type { SourceFile } from "../names/source-file.ts";
import { TypeSchemas } from "./type-schema.ts";

const HEAD = "Execute(";

function standIn(tsType: string): JsonSchema {
  return tsType === "Date" ? { type: "string", format: "date-time", tsType } : { tsType };
}

/** Asks TypeScript for the type of each generated `Execute`'s first parameter. The files are in `folder`. */
export async function packetSchemas(
  checker: Checker,
  folder: string,
  files: readonly SourceFile[],
): Promise<Map<string, JsonSchema>> {
  const found = new Map<string, JsonSchema>();
  for (const { path, text, module, bodyOffset } of files) {
    if (!module?.origins) continue;
    const type = await checker.getTypeAtPosition(join(folder, path), text.indexOf(HEAD, bodyOffset) + HEAD.length);
    if (!type || type.isErrorType()) continue;
    const schemas = new TypeSchemas(checker, standIn);
    found.set(module.shape.id, schemas.complete(await schemas.of(type)));
  }
  return found;
}
