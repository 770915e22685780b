import { codeToTokens } from "shiki";

const { tokens } = await codeToTokens("let n = 1", { lang: "rust", theme: "nord" });
console.log(tokens[0]?.[0]?.content, tokens[0]?.[0]?.color);
