/** A path such as `packet.items[0].name`, with its offset in the template. */
export interface Path {
  readonly text: string;
  readonly start: number;
}

type Block =
  | { readonly type: "if"; readonly path: Path; readonly body: Piece[]; readonly otherwise: Piece[] }
  | { readonly type: "each"; readonly path: Path; readonly name: string; readonly body: Piece[] };

export type Piece =
  | { readonly type: "text"; readonly text: string }
  /** With `mayBeAbsent`, its author has said so with a `?`. */
  | { readonly type: "value"; readonly path: Path; readonly mayBeAbsent: boolean }
  | Block;

export interface TemplateFault {
  readonly message: string;
  readonly start: number;
  readonly length: number;
}

const TAG = /\\\{\{|\{\{(?!\{)([^{}\n]*)(\}\})?/g;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const KEY = String.raw`\??\.(${NAME})|(?:\?\.)?\[(?:(0|[1-9]\d*)|"([^"\\\p{Cc}\u2028\u2029]*)")\]`;
const ROOT = new RegExp(`^${NAME}`, "u");
const KEYS = new RegExp(`^(?:${KEY})*$`, "u");
const EACH = new RegExp(String.raw`^#each\s+(\S.*?)\s+as\s+(${NAME})$`, "u");
const ROOTS = ["packet", "step"];
const DEEPEST = 32;

/** The name that a path starts with. */
export function rootOf(path: string): string {
  return ROOT.exec(path)?.[0] ?? "";
}

export function isPath(text: string, roots: readonly string[]): boolean {
  return roots.includes(rootOf(text)) && KEYS.test(text.slice(rootOf(text).length));
}

/** A path's root, and then its keys. */
export function keysOfPath(path: string): string[] {
  const keys = [...path.matchAll(new RegExp(KEY, "gu"))];
  return [rootOf(path), ...keys.map(([, name, index, quoted]) => name ?? index ?? quoted ?? "")];
}

export interface Template {
  readonly pieces: Piece[];
  readonly faults: TemplateFault[];
  /** The blocks that are still open at its end, from the outermost in. */
  readonly unclosed: readonly Block[];
}

type Place = Omit<TemplateFault, "message">;

class TemplateReader {
  private readonly pieces: Piece[] = [];
  private readonly faults: TemplateFault[] = [];
  private readonly open: { readonly block: Block; readonly place: Place; into: Piece[] }[] = [];

  private get current(): Piece[] {
    return this.open.at(-1)?.into ?? this.pieces;
  }

  fail(message: string, place: Place): void {
    this.faults.push({ message, ...place });
  }

  addText(text: string): void {
    const last = this.current.at(-1);
    if (last?.type === "text") this.current.splice(-1, 1, { type: "text", text: last.text + text });
    else if (text !== "") this.current.push({ type: "text", text });
  }

  /** `tag` is the trimmed text between the braces, and stands at `offset`. */
  addTag(tag: string, offset: number, place: Place): void {
    const top = this.open.at(-1);
    const [, mark, type] = /^([#/])(if|each)(?:\s|$)/.exec(tag) ?? [];
    if (mark === "/" && tag === `/${type}`) {
      if (top?.block.type === type) this.open.pop();
      else
        this.fail(
          `This {{${tag}}} ${top ? `comes before the {{/${top.block.type}}}` : `has no {{#${type}}} before it`}.`,
          place,
        );
    } else if (tag === "else") {
      if (top?.block.type === "if" && top.into === top.block.body) top.into = top.block.otherwise;
      else this.fail("This {{else}} belongs to no {{#if}}.", place);
    } else if (mark !== "#") {
      const text = tag.replace(/\?$/, "");
      if (this.checkPath(text, tag, "", place))
        this.current.push({ type: "value", path: { text, start: offset }, mayBeAbsent: tag.includes("?") });
    } else if (this.open.length >= DEEPEST) this.fail(`Blocks nest at most ${DEEPEST} deep.`, place);
    else this.openBlock(tag, type === "each", offset, place);
  }

  finish(): Template {
    for (const { block, place } of this.open) this.fail(`This {{#${block.type}}} has no {{/${block.type}}}.`, place);
    return { pieces: this.pieces, faults: this.faults, unclosed: this.open.map(({ block }) => block) };
  }

  private openBlock(tag: string, isEach: boolean, offset: number, place: Place): void {
    const rest = tag.replace(/^#\w+\s*/, "");
    const [, list = "", name = ""] = (isEach && EACH.exec(tag)) || [];
    const path = { text: isEach ? list : rest, start: offset + tag.length - rest.length };
    const block: Block = isEach
      ? { type: "each", path, name, body: [] }
      : { type: "if", path, body: [], otherwise: [] };
    if (isEach && (name === "" || ROOTS.includes(name)))
      this.fail(`{{${tag}}} must name a list and its item, such as {{#each packet.items as item}}.`, place);
    else if (this.checkPath(path.text, tag, isEach ? "#each " : "#if ", place)) this.current.push(block);
    this.open.push({ block, place, into: block.body });
  }

  private checkPath(text: string, tag: string, lead: string, place: Place): boolean {
    const items = this.open.flatMap(({ block }) => (block.type === "each" && block.name ? block.name : []));
    if (isPath(text, [...ROOTS, ...items])) return true;
    const example = `${lead}packet.${/^\w+$/.test(text) ? text : "text"}${lead === "#each " ? " as item" : ""}`;
    this.fail(`{{${tag}}} must name a field, such as {{${example}}}. Write \\{{ for the braces themselves.`, place);
    return false;
  }
}

/** Reads `{{path}}`, `{{#if path}}…{{else}}…{{/if}}` and `{{#each path as name}}…{{/each}}`. `\{{` stands for `{{`. */
export function parseTemplate(source: string): Template {
  const reader = new TemplateReader();
  let done = 0;
  for (const { 0: whole, 1: inside, 2: closed, index: start } of source.matchAll(TAG)) {
    const place = { start, length: whole.length };
    const tag = inside?.trim() ?? "";
    const before = source.slice(done, start);
    done = start + whole.length;
    // A line that holds only a block's tag leaves no blank line behind.
    const indent = source.slice(source.lastIndexOf("\n", start) + 1, start);
    const rest =
      /^([#/](if|each)(\s|$)|else$)/.test(tag) &&
      indent.trim() === "" &&
      /^[ \t]*(\n|$)/.exec(source.slice(done, done + 200));
    reader.addText(rest ? before.slice(0, before.length - indent.length) : before);
    if (rest) done += rest[0].length;
    if (inside === undefined) reader.addText("{{");
    else if (closed) reader.addTag(tag, start + whole.indexOf(tag), place);
    else reader.fail("This {{ is not closed by }} on its line. Write \\{{ for the braces themselves.", place);
  }
  reader.addText(source.slice(done));
  return reader.finish();
}
