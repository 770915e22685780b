import { CORE_SCHEMA, EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from "js-yaml";
import { LIMITS } from "./schema.ts";

// A tree of our own over js-yaml's events, because `load` forgets what we need: where each value
// stands, how a scalar was spelt (`label: 007`), and the comments.

export interface ScalarNode {
  readonly type: "scalar";
  readonly offset: number;
  readonly text: string;
  /** Unquoted, so it may be a number, a boolean or null. */
  readonly plain: boolean;
}
export interface ListNode {
  readonly type: "list";
  readonly offset: number;
  readonly items: YamlNode[];
}
export interface MapNode {
  readonly type: "map";
  readonly offset: number;
  readonly entries: Map<string, { readonly offset: number; readonly value: YamlNode }>;
}
export type YamlNode = ScalarNode | ListNode | MapNode;

export interface YamlComment {
  readonly offset: number;
  readonly text: string;
  /** The start of the last scalar before the comment, where the two share a line. */
  readonly trails?: number;
}

export class YamlFault extends Error {
  readonly offset: number;
  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Counted for every node, so that aliases of empty collections cannot multiply for free. */
const NODE_COST = 4;

class TreeBuilder {
  readonly comments: YamlComment[] = [];
  private readonly anchors = new Map<string, { node: YamlNode; size: number; height: number }>();
  private readonly source: string;
  private readonly events: Event[];
  private index = 1;
  private size = 0;
  private deepest = 0;
  private lastStart = -1;
  private scanned = 0;
  private nextHash: number;

  constructor(source: string, events: Event[]) {
    this.source = source;
    this.events = events;
    this.nextHash = source.indexOf("#");
  }

  document(): YamlNode | undefined {
    const root = this.node(0);
    const rest = this.events.slice(this.index + 1);
    if (
      rest.some(
        (event) =>
          event.type === EVENT_ID.MAPPING ||
          event.type === EVENT_ID.SEQUENCE ||
          (event.type === EVENT_ID.SCALAR && event.valueStart >= 0),
      )
    ) {
      throw new YamlFault(
        "The file holds a second YAML document after `---`; a diagram is one document.",
        Math.max(this.scanned, this.source.indexOf("\n---", this.scanned - 1) + 1),
      );
    }
    this.collectComments(this.source.length);
    return root;
  }

  /** Between two scalars there is only punctuation, so any `#` there starts a comment. */
  private collectComments(until: number): void {
    const { source } = this;
    if (this.nextHash >= 0 && this.nextHash < this.scanned) this.nextHash = source.indexOf("#", this.scanned);
    while (this.nextHash >= 0 && this.nextHash < until) {
      const offset = this.nextHash;
      const newline = source.indexOf("\n", offset);
      const end = newline < 0 ? source.length : newline;
      const trails = this.lastStart > source.lastIndexOf("\n", offset) ? this.lastStart : undefined;
      this.comments.push({ offset, text: source.slice(offset, end).trimEnd(), trails });
      this.nextHash = source.indexOf("#", end);
    }
  }

  /** The next node, or none at the end of a collection. */
  private node(depth: number): YamlNode | undefined {
    const event = this.events[this.index++];
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return undefined;
    const anchor = event.anchorStart < 0 ? undefined : this.source.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor ?? "", event.anchorStart, depth);

    const tag = event.tagStart < 0 ? undefined : this.source.slice(event.tagStart, event.tagEnd);
    if (tag !== undefined && !/^!!(str|int|float|bool|null|map|seq)$/.test(tag)) {
      throw new YamlFault(`The YAML tag ${tag} has no meaning here. If it is text, put it in quotes.`, event.tagStart);
    }
    const [sizeBefore, deepestBefore] = [this.size, this.deepest];
    this.deepest = depth;
    this.size += NODE_COST;
    let node: YamlNode;
    if (event.type === EVENT_ID.SCALAR) {
      const text = getScalarValue(this.source, event);
      const offset = event.valueStart < 0 ? this.scanned : event.valueStart;
      if (event.valueStart >= 0) {
        this.collectComments(offset);
        [this.lastStart, this.scanned] = [offset, event.valueEnd];
      }
      this.size += text.length;
      node = { type: "scalar", offset, text, plain: event.style === SCALAR_STYLE.PLAIN && tag !== "!!str" };
    } else if (event.type === EVENT_ID.SEQUENCE) {
      node = { type: "list", offset: event.start, items: [] };
      for (let item = this.node(depth + 1); item; item = this.node(depth + 1)) node.items.push(item);
    } else {
      node = this.map(event.start, depth);
    }
    if (anchor !== undefined)
      this.anchors.set(anchor, { node, size: this.size - sizeBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private alias(name: string, offset: number, depth: number): YamlNode {
    const anchored = this.anchors.get(name);
    if (!anchored) throw new YamlFault(`The alias *${name} names no finished anchor.`, offset);
    this.size += anchored.size;
    this.deepest = Math.max(this.deepest, depth + anchored.height);
    if (this.size > LIMITS.bytes)
      throw new YamlFault("YAML aliases expand this file past the limit of 64 MiB.", offset);
    if (this.deepest > LIMITS.depth) throw new YamlFault("YAML aliases nest this file too deeply.", offset);
    return anchored.node;
  }

  private map(offset: number, depth: number): MapNode {
    const entries: MapNode["entries"] = new Map();
    for (let key = this.node(depth + 1); key; key = this.node(depth + 1)) {
      if (key.type !== "scalar") throw new YamlFault("A key must be text, not a list or a map.", key.offset);
      if (entries.has(key.text))
        throw new YamlFault(`Duplicate key "${key.text}": each id and field may appear once.`, key.offset);
      const value = this.node(depth + 1);
      if (value) entries.set(key.text, { offset: key.offset, value });
    }
    return { type: "map", offset, entries };
  }
}

function explain(error: YAMLException, source: string): YamlFault {
  const offset = error.mark?.position ?? 0;
  const lineStart = source.lastIndexOf("\n", offset - 1) + 1;
  if (/^ *\t/.test(source.slice(lineStart, lineStart + 200))) {
    return new YamlFault("This line is indented with a tab. YAML allows only spaces for indentation.", offset);
  }
  const cutShort = offset >= source.trimEnd().length ? " The file may have been cut short." : "";
  return new YamlFault(
    `This is not valid YAML: ${error.reason}.${cutShort}`,
    Math.min(offset, source.trimEnd().length),
  );
}

export function parseYaml(source: string): { root: YamlNode | undefined; comments: YamlComment[] } {
  let events: Event[];
  try {
    events = parseEvents(source, { maxDepth: LIMITS.depth });
  } catch (error) {
    throw error instanceof YAMLException ? explain(error, source) : error;
  }
  const builder = new TreeBuilder(source, events);
  return { root: builder.document(), comments: builder.comments };
}

/** A node as plain data, with scalars typed by YAML's core schema. */
export function toValue(node: YamlNode): unknown {
  if (node.type === "list") return node.items.map(toValue);
  if (node.type === "map")
    return Object.fromEntries([...node.entries].map(([key, { value }]) => [key, toValue(value)]));
  return node.plain ? CORE_SCHEMA.resolveImplicitScalarTag(node.text).value : node.text;
}
