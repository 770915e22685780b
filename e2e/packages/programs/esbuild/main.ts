import { transform, transformSync } from "esbuild";

// The first call starts esbuild's binary. The second does so from a worker, which loads the package's own file again.
const { code } = await transform("export const answer: number = 6 * 7", { loader: "ts", minify: true });
console.log(code.trim(), transformSync("a { color: #ff0000 }", { loader: "css", minify: true }).code.trim());
