import { transformSync } from "@babel/core";

// Babel looks for a preset by its name, starting from `cwd`.
const options = { cwd: __dirname, filename: "input.ts", presets: ["@babel/preset-typescript"] };
console.log(transformSync("const answer: number = 42 as const;", options)?.code);
