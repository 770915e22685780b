import { withProgram } from "./one-off-program.ts";
import type { Source } from "./reader.ts";
import type { Tsconfig } from "./tsconfig.ts";

const EMITTING = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  // With the whole program in view, an imported enum is known to hold strings, and an interface to be no class.
  isolatedModules: false,
  preserveConstEnums: true,
  jsx: "preserve",
  inlineSourceMap: true,
};

export function emitsMetadata(tsconfig: Tsconfig | undefined): boolean {
  return Boolean(tsconfig?.options.emitDecoratorMetadata && tsconfig.options.experimentalDecorators);
}

export function needsMetadata({ sites, tsconfig, path }: Source): boolean {
  return sites.hasDecorators && /\.[cm]?tsx?$/.test(path) && emitsMetadata(tsconfig);
}

/** Has TypeScript compile files, because esbuild cannot emit decorator metadata. Gives each one's JavaScript. */
export async function emitWithMetadata(
  files: readonly string[],
  base: { readonly extends?: string; readonly compilerOptions?: object },
  texts?: ReadonlyMap<string, string>,
): Promise<Map<string, string>> {
  if (files.length === 0) return new Map();
  const compilerOptions = { ...base.compilerOptions, ...EMITTING };
  return withProgram(
    { ...base, compilerOptions, files, include: [] },
    async (program) => {
      const emitted = files.map(async (file) => {
        const [output] = (await program.getJavaScriptEmit([file])).outputFiles.values();
        if (!output) throw new Error(`TypeScript could not compile ${file}.`);
        return [file, output.text] as const;
      });
      return new Map(await Promise.all(emitted));
    },
    texts,
  );
}
