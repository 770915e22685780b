import leven from "leven";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text) && !RESERVED.has(text);
}

/** Whether it can follow a dot. A reserved word can. */
export function isPropertyName(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** Turns free text into an identifier: "Shout it" gives `shoutIt` or `ShoutIt`. For `pascal`, an identifier stays as it is. */
export function toIdentifier(text: string, style: "camel" | "pascal", fallback: string): string {
  if (style === "pascal" && isIdentifier(text)) return text;
  const words = text.normalize("NFC").match(/[\p{ID_Continue}$]+/gu) ?? [];
  const joined = words
    .map((word, index) =>
      word.replace(/^./u, (first) => (index === 0 && style === "camel" ? first.toLowerCase() : first.toUpperCase())),
    )
    .join("");
  if (joined === "") return fallback;
  return isIdentifier(joined) ? joined : `_${joined}`;
}

/** The known name that a misspelt one most likely meant. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > 64) return undefined;
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = leven(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

const PYTHON_KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

export function isPythonName(text: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(text) && !PYTHON_KEYWORDS.has(text);
}

/** "Ship it" and `shipIt` give `ship_it`, a name that Python allows. */
export function toSnakeCase(text: string, fallback: string): string {
  const spaced = text.normalize("NFKC").replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, "$1 $2");
  const name =
    spaced
      .toLowerCase()
      .match(/[\p{L}\p{Nd}]+/gu)
      ?.join("_") ?? fallback;
  return isPythonName(name) || name === "" ? name : /^\p{Nd}/u.test(name) ? `_${name}` : `${name}_`;
}
