import { languages } from "monaco-editor/editor";
import { conf, language } from "monaco-editor/languages/definitions/typescript/typescript";

/** Monaco's own grammar takes a closing tag for a regular expression, and an apostrophe in text for a string. */
export const TSX_LANGUAGE = "tsx";

const { common = [] } = language.tokenizer;
const OPENING: languages.IMonarchLanguageRule[] = [
  [/(<)([A-Z][\w.]*)(?=[\s/>]|$)(?!\s+extends\b)/, ["delimiter", { token: "type", next: "@tag" }]],
  [/(<)([a-z][\w.:-]*)(?=[\s/>]|$)/, ["delimiter", { token: "keyword", next: "@tag" }]],
  [/<(?=>)/, "delimiter", "@tag"],
];
const EXPRESSION: languages.IMonarchLanguageRule = [/\{/, "delimiter.bracket", "@bracketCounting"];

languages.register({ id: TSX_LANGUAGE });
languages.setLanguageConfiguration(TSX_LANGUAGE, conf);
languages.setMonarchTokensProvider(TSX_LANGUAGE, {
  ...language,
  tokenizer: {
    ...language.tokenizer,
    common: [
      // Straight after a name, `<` starts type arguments or compares.
      [/([A-Z][\w$]*)(<)/, ["type.identifier", "delimiter"]],
      [/([a-z_$][\w$]*)(<)/, ["identifier", "delimiter"]],
      ...OPENING,
      ...common,
    ],
    tag: [
      [/\/>/, "delimiter", "@pop"],
      [/>/, { token: "delimiter", switchTo: "@children" }],
      [/"[^"]*"|'[^']*'/, "string"],
      [/[\w:-]+/, "number"],
      EXPRESSION,
    ],
    children: [
      [/(<\/)([A-Z][\w.]*)(>)/, ["delimiter", "type", { token: "delimiter", next: "@pop" }]],
      [/(<\/)([\w.:-]*)(>)/, ["delimiter", "keyword", { token: "delimiter", next: "@pop" }]],
      ...OPENING,
      EXPRESSION,
      [/[^<{]+/, ""],
    ],
  },
});
