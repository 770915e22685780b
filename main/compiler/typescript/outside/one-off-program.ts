import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { API, type Project } from "typescript/async";
import { createTempFolder, removeTempFolder } from "../../../platform/temp-folder.ts";
import { typeScriptBinary } from "../probes/binary.ts";

/** Asks a TypeScript process of its own about the project that a tsconfig's content describes. */
export async function withProgram<Result>(
  tsconfig: object,
  use: (program: Project["program"]) => Promise<Result>,
): Promise<Result> {
  const folder = createTempFolder();
  const config = join(folder, "tsconfig.json");
  writeFileSync(config, JSON.stringify(tsconfig));
  const api = new API({ cwd: folder, tsserverPath: typeScriptBinary() });
  try {
    const project = (await api.createSnapshot({ openProjects: [config] })).getConfiguredProject(config);
    if (!project) throw new Error("TypeScript has not loaded the project.");
    return await use(project.program);
  } finally {
    await api.close();
    removeTempFolder(folder);
  }
}
