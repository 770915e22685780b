import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export function typeScriptBinary(): string {
  const fromTypeScript = createRequire(createRequire(import.meta.url).resolve("typescript/package.json"));
  const manifest = fromTypeScript.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
  return join(dirname(manifest), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
}
