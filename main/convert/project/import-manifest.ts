import { join } from "node:path";
import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { oneLine } from "../../../common/base/text.ts";
import { warning } from "../../compiler/core/problems.ts";
import { readOptional } from "../../workspace/packages/installed.ts";

/** Nothing resolves below a package.json that cannot be read, so an import would lose its entry and its arrows. */
export function manifestFaults(root: string): Diagnostic[] {
  try {
    JSON.parse(readOptional(join(root, "package.json"))?.trim() ?? "{}");
    return [];
  } catch (cause) {
    const message = `package.json is not JSON, so the entry and some imports may be missed: ${oneLine(String(cause))}`;
    return [warning("bad-manifest", message, { help: "Mend it, and import again." })];
  }
}
