// The little that is read of C# before its compiler runs, and how values are written in it.

const KEYWORDS = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else
  enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock long
  namespace new null object operator out override params private protected public readonly ref return sbyte sealed short
  sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using
  virtual void volatile while`.split(/\s+/),
);
const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;
const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[\s\S]*?\*\/|^[ \t]*#.*|@\$?"(?:[^"]|"")*"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gm;
const MODIFIERS =
  /^(?:(?:public|private|protected|internal|static|virtual|override|sealed|unsafe|new|async|partial)\s+)*/;
const TASK = /^(?:[\w:]+\.)*((?:Value)?Task)\s*(?:<(.*)>)?$/s;

export interface Method {
  /** The type of what it returns, or of what its task gives; `void` for nothing. */
  readonly result: string;
  /** `Task` or `ValueTask`, if it returns one. */
  readonly task?: string;
  readonly isAsync: boolean;
  readonly parameters: string;
}

export function isName(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function escaped(name: string): string {
  return KEYWORDS.has(name) ? `@${name}` : name;
}

export function quoted(text: string): string {
  // C# also ends a line at these.
  return JSON.stringify(text).replace(
    /[\u0085\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Without comments, and with `0` for each literal, since those may say anything. */
export function bareCode(code: string): string {
  return code.replace(COMMENT_OR_LITERAL, (found) => (/^["'@]/.test(found) ? "0" : " "));
}

export function wordsOf(code: string): string[] {
  return code.match(/[\p{L}_][\p{L}\p{M}\p{N}_]*/gu) ?? [];
}

export function declaresType(code: string, name: string): boolean {
  const declaration = (): RegExp => new RegExp(`\\b(class|struct|interface|enum)\\s+@?${name}(?![\\p{L}\\p{N}_])`, "u");
  return isName(name) && code.includes(name) && declaration().test(bareCode(code));
}

/** The members of the enum that some code declares under a name. */
export function enumMembers(code: string, name: string): string[] | undefined {
  if (!isName(name) || !code.includes(name)) return undefined;
  const [, body] = new RegExp(`\\benum\\s+${name}\\s*(?::[^{]*)?\\{([^}]*)\\}`, "u").exec(bareCode(code)) ?? [];
  return body
    ?.replace(/\[[^\]]*\]/g, "")
    .split(",")
    .flatMap((member) => wordsOf(member)[0] ?? []);
}

/** The methods of a name that some code declares. A call is told from one by what stands before and after it. */
export function methodsNamed(code: string, name: string): Method[] {
  if (!code.includes(name)) return [];
  const bare = bareCode(code);
  const heads = new RegExp(
    `(?<=\\s)@?${name}\\s*(?:<[^<>()]*>\\s*)?\\(((?:[^()]|\\([^()]*\\))*)\\)\\s*(?:\\{|=>|where\\b)`,
    "gu",
  );
  return [...bare.matchAll(heads)].flatMap(({ index, 1: parameters = "" }) => {
    const start = Math.max(...[..."{};"].map((mark) => bare.lastIndexOf(mark, index)));
    const before = bare.slice(start + 1, index).replace(/^\s*(\[[^\]]*\]\s*)*/, "");
    const type = before.replace(MODIFIERS, "").trim();
    if (!type || /=|\bnew$/.test(type)) return [];
    const task = TASK.exec(type);
    const result = task ? (task[2]?.trim() ?? "void") : type;
    return { result, task: task?.[1], isAsync: /\basync\s/.test(before), parameters };
  });
}

/** Whether text stays within the brackets that are put around it. The compiler judges the rest. */
export function isOneExpression(text: string): boolean {
  const bare = bareCode(text);
  const open: string[] = [];
  for (const mark of bare) {
    if ("([{".includes(mark)) open.push(")]}".charAt("([{".indexOf(mark)));
    else if (")]}".includes(mark) ? open.pop() !== mark : mark === ";" && open.length === 0) return false;
  }
  return open.length === 0 && bare.trim() !== "" && !/["']|\/\*/.test(bare);
}
