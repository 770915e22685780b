import type { Shape } from "../../../common/diagram/model.ts";
import { RUNTIME_FOLDER } from "../../compiler/typescript/names/runtime-files.ts";
import type { Layout } from "../../compiler/typescript/names/source-file.ts";
import { SOURCE_FOLDER } from "../project/export-layout.ts";

/** Mirrors the source folder. No name that is made from a label starts like it. */
const DURABLE_FOLDER = `${SOURCE_FOLDER}/_durable`;

export const WORKER = `${DURABLE_FOLDER}/main.ts`;
export const DESCRIPTION = `${DURABLE_FOLDER}/_description.ts`;

export function durablePath(workflow: Shape, layout: Layout): string {
  return DURABLE_FOLDER + layout.fileOf(workflow).slice(SOURCE_FOLDER.length);
}

export function runtimePath(file: string): string {
  return `${SOURCE_FOLDER}/${RUNTIME_FOLDER}/${file}.ts`;
}
