import { type Code, code, type Label, type Statement } from "../emit/statements.ts";
import type { LineOrigin, Quote } from "../names/module.ts";

export interface Printed {
  readonly body: string;
  readonly origins: (LineOrigin | undefined)[];
  readonly quotes: Quote[];
}

interface Row {
  readonly code: Code;
  readonly origin?: LineOrigin;
  depth: number;
}

type Loop = Extract<Statement, { type: "loop" }>;

class Printer {
  private readonly used = new Set<Label>();

  rows(statements: readonly Statement[], loop?: Loop): Row[] {
    return statements.flatMap((statement) => this.rowsOf(statement, loop));
  }

  private rowsOf(statement: Statement, loop: Loop | undefined): Row[] {
    const row = (text: string): Row => ({ code: [text], depth: 0 });
    switch (statement.type) {
      case "line":
        return [{ ...statement, depth: 0 }];
      case "jump":
        return [row(this.jump(statement.label, loop))];
      case "nest":
        return [{ code: statement.open, depth: 0 }, ...indented(this.rows(statement.body)), row(statement.close)];
      case "try":
        return [
          row("try {"),
          ...indented(this.rows(statement.body, loop)),
          row(`} catch (${statement.name}) {`),
          ...indented(this.rows(statement.handler, loop)),
          row("}"),
        ];
      case "if":
        return this.conditional(statement, "", loop);
      default: {
        const { type, label } = statement;
        const body = this.rows(statement.body, type === "loop" ? statement : loop);
        const name = this.used.has(label) ? `${label.name}: ` : "";
        return type === "block" && !name
          ? body
          : [row(`${name}${type === "loop" ? "while (true) " : ""}{`), ...indented(body), row("}")];
      }
    }
  }

  private conditional(
    { condition, body, otherwise }: Extract<Statement, { type: "if" }>,
    prefix: string,
    loop: Loop | undefined,
  ): Row[] {
    const inner = this.rows(body, loop);
    const head = { code: code`${prefix}if (${condition.holds})`, origin: condition.origin, depth: 0 };
    const [only] = inner;
    if (only && inner.length === 1 && body[0]?.type === "jump" && !prefix && otherwise.length === 0)
      return [{ ...head, code: code`${head.code} ${only.code}` }];
    const [next] = otherwise;
    const close = (text: string): Row => ({ code: [text], depth: 0 });
    const rest = !next
      ? [close("}")]
      : next.type === "if" && otherwise.length === 1
        ? this.conditional(next, "} else ", loop)
        : [close("} else {"), ...indented(this.rows(otherwise, loop)), close("}")];
    return [{ ...head, code: code`${head.code} {` }, ...indented(inner), ...rest];
  }

  private jump(label: Label, loop: Loop | undefined): string {
    if (label.kind === "finish") return label.name;
    if (label === loop?.label) return "continue;";
    if (loop?.exits?.includes(label)) return "break;";
    this.used.add(label);
    return `${label.kind === "loop" ? "continue" : "break"} ${label.name};`;
  }
}

function indented(rows: Row[]): Row[] {
  for (const row of rows) row.depth++;
  return rows;
}

export function print(statements: readonly Statement[]): Printed {
  const rows = new Printer().rows(statements);
  const quotes: Quote[] = [];
  const origins: Printed["origins"] = [];
  let body = "";
  for (const { code: parts, depth, origin } of rows) {
    const indent = "  ".repeat(depth);
    body += indent;
    origins.push(origin);
    for (const part of parts) {
      if (typeof part !== "string") quotes.push({ ...part, start: body.length });
      const [first, ...more] = (typeof part === "string" ? part : part.text).split("\n");
      body += [first, ...more].join(`\n${indent}`);
      origins.push(...more.map(() => origin));
    }
    body += "\n";
  }
  return { body, quotes, origins };
}
