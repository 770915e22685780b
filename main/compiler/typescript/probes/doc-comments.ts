const LONGEST = 240;

/** The first paragraph of a doc comment, as plain text on one line. */
export function summaryOf(comment: string): string | undefined {
  const [paragraph = ""] = comment.trim().split(/\n\s*\n|```/);
  const text = paragraph
    .replace(/\{@link\w*\s+([^}]*)\}|\[([^\]]*)\]\([^)]*\)/g, "$1$2")
    .replace(/`|\*\*|^- /g, "")
    .replace(/\s+/g, " ")
    .trim();
  return text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text || undefined;
}
