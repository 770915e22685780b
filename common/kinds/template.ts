/** A path such as `packet.items[0].name`, with its offset in the template. */
export interface Path {
  readonly text: string;
  readonly start: number;
}

export type Piece =
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "value"; readonly path: Path }
  | { readonly type: "if"; readonly path: Path; readonly body: Piece[]; readonly otherwise: Piece[] };

export interface TemplateFault {
  readonly message: string;
  readonly start: number;
  readonly length: number;
}

const TAG = /\\\{\{|\{\{(?!\{)([^{}\n]*)(\}\})?/g;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const PATH = new RegExp(
  String.raw`^(packet|step)(\??\.${NAME}|(\?\.)?\[(0|[1-9]\d*|"[^"\\\p{Cc}\u2028\u2029]*")\])*$`,
  "u",
);
const DEEPEST = 32;

/** Reads `{{path}}`, `{{#if path}}`, `{{else}}` and `{{/if}}`. `\{{` stands for `{{`. */
export function parseTemplate(source: string): { pieces: Piece[]; faults: TemplateFault[] } {
  const [pieces, faults]: [Piece[], TemplateFault[]] = [[], []];
  const open: { block: Extract<Piece, { type: "if" }>; inElse: boolean; start: number; length: number }[] = [];
  const current = (): Piece[] => open.at(-1)?.block[open.at(-1)?.inElse ? "otherwise" : "body"] ?? pieces;
  const addText = (text: string): void => {
    const last = current().at(-1);
    if (last?.type === "text") current().splice(-1, 1, { type: "text", text: last.text + text });
    else if (text !== "") current().push({ type: "text", text });
  };
  let done = 0;
  for (const { 0: whole, 1: inside, 2: closed, index: start } of source.matchAll(TAG)) {
    const fail = (message: string): unknown => faults.push({ message, start, length: whole.length });
    const tag = inside?.trim() ?? "";
    const isIf = /^#if(\s|$)/.test(tag);
    const before = source.slice(done, start);
    done = start + whole.length;
    // A line that holds only a block's tag leaves no blank line behind.
    const indent = source.slice(source.lastIndexOf("\n", start) + 1, start);
    const rest =
      (isIf || tag === "else" || tag === "/if") &&
      indent.trim() === "" &&
      /^[ \t]*(\n|$)/.exec(source.slice(done, done + 200));
    addText(rest ? before.slice(0, before.length - indent.length) : before);
    if (rest) done += rest[0].length;
    const [top, text] = [open.at(-1), isIf ? tag.slice(3).trim() : tag];
    const path = { text, start: start + whole.lastIndexOf(text) };
    if (inside === undefined) addText("{{");
    else if (!closed) fail("This {{ is not closed by }} on its line. Write \\{{ for the braces themselves.");
    else if (tag === "/if") open.pop() ?? fail("This {{/if}} has no {{#if}} before it.");
    else if (tag === "else") {
      if (top && !top.inElse) top.inElse = true;
      else fail("This {{else}} belongs to no {{#if}}.");
    } else if (open.length >= DEEPEST && isIf) fail(`Blocks nest at most ${DEEPEST} deep.`);
    else {
      const isPath = PATH.test(text);
      if (!isPath)
        fail(
          `{{${tag}}} must name a field, such as {{${isIf ? "#if " : ""}packet.${/^\w+$/.test(text) ? text : "text"}}}. Write \\{{ for the braces themselves.`,
        );
      const block = { type: "if" as const, path, body: [], otherwise: [] };
      if (isPath) current().push(isIf ? block : { type: "value", path });
      if (isIf) open.push({ block, inElse: false, start, length: whole.length });
    }
  }
  addText(source.slice(done));
  for (const { start, length } of open) faults.push({ message: "This {{#if}} has no {{/if}}.", start, length });
  return { pieces, faults };
}
