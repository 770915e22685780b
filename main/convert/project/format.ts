/** Formats TypeScript. Code that the formatter cannot read is given back as it is, since it has passed the checker. */
export async function formatSource(code: string, filepath = "source.ts"): Promise<string> {
  const [{ format }, typescript, estree] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/typescript"),
    import("prettier/plugins/estree"),
  ]);
  return format(code, {
    parser: "typescript",
    filepath,
    plugins: [typescript, estree],
    printWidth: 120,
    // Reformatting an html`…` template would change what the program prints.
    embeddedLanguageFormatting: "off",
  }).catch(() => code);
}
