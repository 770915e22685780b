import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";

/** What tracing, the wrappers of steps and the driver put on the stack. */
const OWN_FRAME =
  /shapewright:(trace|steps)\.ts:|node:(internal\/)?async_(hooks|local_storage)|dist[\\/]main[\\/](preload\.cjs|driver\.mjs):|imports[\\/]loader\.cjs:/;

/** The assemblies' modules, and the user's files as they were compiled. */
const BUILT = /\.mjs$|[\\/]imports[\\/]sources[\\/].*\.cjs$/;

const maps = new Map<string, SourceMap | undefined>();

function mapOf(url: string): SourceMap | undefined {
  if (!maps.has(url)) {
    try {
      maps.set(
        url,
        new SourceMap(JSON.parse(readFileSync(url.startsWith("file:") ? new URL(`${url}.map`) : `${url}.map`, "utf8"))),
      );
    } catch {
      maps.set(url, undefined);
    }
  }
  return maps.get(url);
}

function describeFrame(frame: NodeJS.CallSite): string {
  const [url, line, column] = [frame.getFileName(), frame.getLineNumber(), frame.getColumnNumber()];
  const text = String(frame);
  if (!url || !BUILT.test(url) || !line || !column) return text;
  const entry = mapOf(url)?.findEntry(line - 1, column - 1);
  if (!entry || !("originalSource" in entry)) return text;
  return text.replace(
    `${url}:${line}:${column}`,
    () => `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`,
  );
}

/** Makes stack traces say `Label:line:column`. Source maps are read only once a stack is wanted. */
export function nameShapesInStacks(): void {
  Error.prepareStackTrace = (error, frames) => {
    const shown = frames.filter((frame) => !/^node:internal\/(modules|process)\//.test(frame.getFileName() ?? ""));
    return [
      Error.prototype.toString.call(error),
      ...shown.map(describeFrame).filter((text) => !OWN_FRAME.test(text)),
    ].join("\n    at ");
  };
}
