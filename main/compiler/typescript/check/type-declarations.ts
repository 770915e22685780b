// Finds a type where the user wrote it, in order to add to it.

import { resolve } from "node:path";
import { isInterfaceDeclaration, isTypeLiteralNode, type Node } from "typescript/ast";
import type { Project, Type } from "typescript/async";
import type { Shape } from "../../../../common/diagram/model.ts";
import type { Linked } from "../link/link.ts";
import { filesByPath } from "../link/linked-module.ts";
import type { SourceFile } from "../names/source-file.ts";
import type { TypeSite } from "../probes/type-text.ts";
import type { Edit } from "../syntax/tree.ts";

/** The generated sources, and TypeScript's view of them. */
export interface Checked {
  readonly project: Project;
  readonly folder: string;
  readonly linked: Linked;
  readonly files: readonly SourceFile[];
}

/** An interface, or a type between braces, in a shape of the diagram itself. */
export interface Declared {
  readonly shape: Shape;
  readonly site: TypeSite;
  /** In the shape's code. It ends with the closing brace. */
  readonly start: number;
  readonly end: number;
  /** Where its last field ends, or its opening brace. */
  readonly fieldsEnd: number;
}

export function siteAt({ project, linked, files }: Checked, file: SourceFile, node: Node): TypeSite {
  return { checker: project.checker, scopes: linked.scopes, files, file, node };
}

export async function declarationOf(type: Type, checked: Checked): Promise<Declared | undefined> {
  const { files, folder, linked, project } = checked;
  const byPath = new Map([...filesByPath(files, folder)].map(([path, file]) => [path.toLowerCase(), file]));
  for (const handle of (await type.getSymbol())?.declarations ?? []) {
    const file = byPath.get(resolve(handle.path).toLowerCase());
    if (!file?.module || file.module.origins || file.unit.path !== linked.plan.root.path) continue;
    const node = await handle.resolve(project);
    if (!node || !(isInterfaceDeclaration(node) || isTypeLiteralNode(node))) continue;
    const [start, end, fieldsEnd] = [node.getStart(), node.end, node.members.end];
    const { bodyOffset } = file;
    const place = { start: start - bodyOffset, end: end - bodyOffset, fieldsEnd: fieldsEnd - bodyOffset };
    return { shape: file.module.shape, site: siteAt(checked, file, node), ...place };
  }
  return undefined;
}

/** Adds a field at the end, on a line of its own if the others are. */
export function addingField({ shape, start, end, fieldsEnd }: Declared, field: string): Edit {
  const code = shape.code ?? "";
  const [before, tail] = [code.slice(start, fieldsEnd), code.slice(fieldsEnd, end - 1).trimEnd()];
  const mark = /[;,{]$/.test(before) ? "" : ";";
  const span = { start: fieldsEnd, end: end - 1 };
  if (!code.slice(start, end).includes("\n")) return { ...span, text: `${mark}${tail} ${field} ` };
  const outer = /\n([ \t]*)\}$/.exec(code.slice(start, end))?.[1] ?? "";
  const indent = /\{.*\n+([ \t]+)\S/.exec(code.slice(start, end - 1))?.[1] ?? `${outer}  `;
  return { ...span, text: `${mark}${tail}\n${indent}${field};\n${outer}` };
}
