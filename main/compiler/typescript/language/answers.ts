// The language server's answers, in the terms of Shapewright's protocol.
import { basename } from "node:path";
import type * as Lsp from "vscode-languageserver-protocol";
import type { Completion, Documented, Signatures } from "../../../../common/protocol/language.ts";
import { RUNTIME_FOLDER } from "../names/runtime-files.ts";
import { fromLsp } from "./positions.ts";
import type { ServerProcess } from "./server-process.ts";

export const MOST_LOCATIONS = 2000;

export function markdown(text: string | Lsp.MarkupContent | undefined): string | undefined {
  return typeof text === "object" ? text.value : text;
}

/** Without those that need an import to be added. */
export function inScope(items: readonly Lsp.CompletionItem[]): Lsp.CompletionItem[] {
  return items.filter(({ data }) => !data?.autoImport && !data?.source);
}

const [FILE, FOLDER] = [17, 19];

/** Without the paths that only the temp folder has, among those of an import. */
export function withoutGenerated(items: readonly Lsp.CompletionItem[], paths: readonly string[]): Lsp.CompletionItem[] {
  const stemOf = (path: string): string => basename(path).replace(/\.[jt]sx?$/, "");
  const generated = new Set(items.some(({ kind }) => kind === FILE) ? paths.map(stemOf) : []);
  return items.filter(({ kind, label }) =>
    kind === FILE
      ? !generated.has(stemOf(label))
      : kind !== FOLDER || ![RUNTIME_FOLDER, "node_modules"].includes(label),
  );
}

export function completionOf(item: Lsp.CompletionItem): Completion {
  const { label, kind = 1, textEdit, insertText, sortText, filterText } = item;
  const range = textEdit && fromLsp("range" in textEdit ? textEdit.range : textEdit.insert);
  return { label, kind, text: textEdit?.newText ?? insertText ?? label, range, sortText, filterText };
}

export async function describeCompletion(
  server: ServerProcess | undefined,
  items: readonly Lsp.CompletionItem[],
  label: string,
): Promise<Documented | null> {
  const item = items.find((other) => other.label === label);
  const resolved =
    item && (await server?.request<Lsp.CompletionItem>("completionItem/resolve", item).catch(() => null));
  return resolved?.detail ? { label: resolved.detail, documentation: markdown(resolved.documentation) } : null;
}

export function signaturesOf(help: Lsp.SignatureHelp | null): Signatures | null {
  if (!help) return null;
  const { signatures, activeSignature = 0 } = help;
  return {
    activeSignature,
    activeParameter: signatures[activeSignature]?.activeParameter ?? help.activeParameter ?? 0,
    signatures: signatures.map(({ label, documentation, parameters = [] }) => ({
      label,
      documentation: markdown(documentation),
      parameters: parameters.map((part) => ({
        label: typeof part.label === "string" ? part.label : label.slice(...part.label),
        documentation: markdown(part.documentation),
      })),
    })),
  };
}
