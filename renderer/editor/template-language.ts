import { languages } from "monaco-editor/editor";

/** Of prompts and of approvals' messages. */
export const TEMPLATE_LANGUAGE = "shape-template";

languages.register({ id: TEMPLATE_LANGUAGE });
languages.setLanguageConfiguration(TEMPLATE_LANGUAGE, {
  autoClosingPairs: [{ open: "{", close: "}" }],
  colorizedBracketPairs: [],
});
languages.setMonarchTokensProvider(TEMPLATE_LANGUAGE, {
  tokenizer: {
    root: [
      [/\\\{\{/, ""],
      [/(\{\{\s*(?:[#/](?:if|each)\b|else\b)?)([^{}]*)(\}\})/, ["keyword", "type", "keyword"]],
    ],
  },
});
