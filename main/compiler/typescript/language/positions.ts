import type { Position as LspPosition, Range as LspRange } from "vscode-languageserver-protocol";
import { offsetAt, type Position } from "../../../../common/base/text.ts";
import type { TextRange } from "../../../../common/protocol/language.ts";
import type { SourceFile } from "../names/source-file.ts";
import type { Span } from "../syntax/analyze.ts";

export function toLsp({ line, column }: Position): LspPosition {
  return { line: line - 1, character: column - 1 };
}

export function fromLsp({ start, end }: LspRange): TextRange {
  return { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
}

export function spanOf(text: string, { line, column, endLine, endColumn }: TextRange): Span {
  return { start: offsetAt(text, { line, column }), end: offsetAt(text, { line: endLine, column: endColumn }) };
}

/** Whether a range is in a file's own text, and not in the imports that the compiler added. */
export function isInBody({ text, module, bodyOffset }: SourceFile, range: TextRange): boolean {
  const { start, end } = spanOf(text, range);
  return module !== undefined && !module.isStandIn && start >= bodyOffset && end <= bodyOffset + module.body.length;
}
