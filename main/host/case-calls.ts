import { existsSync } from "node:fs";
import type { HostApi } from "../../common/protocol/api.ts";
import type { DocumentSession } from "./document-session.ts";

export function caseCalls(documentOf: (id: string) => DocumentSession): Pick<HostApi, "saveCase"> {
  return {
    async saveCase(id, { diagramPath, name, replace }, testCase): ReturnType<HostApi["saveCase"]> {
      const { casePathOf, checkCaseName, checkStart, saveCase } = await import("../cases/case-files.ts");
      checkCaseName(name);
      checkStart(testCase, documentOf(id).store);
      return !replace && existsSync(casePathOf(diagramPath, name)) ? null : saveCase(diagramPath, name, testCase);
    },
  };
}
