/** An ending, its codicon, and a class that colours it. */
const ICONS: readonly (readonly [RegExp, string, string])[] = [
  [/\.(shapes|fsd)$/i, "type-hierarchy-sub", "file-diagram"],
  [/\.(test|spec)\.[cm]?[jt]sx?$/i, "beaker", "file-test"],
  [/\.[cm]?tsx?$/i, "file-code", "file-typescript"],
  [/\.([cm]?jsx?|cs|py|css|html|sh|sql)$/i, "file-code", "file-source"],
  [/\.(jsonc?|ya?ml|toml)$/i, "json", "file-source"],
  [/\.mdx?$/i, "markdown", "muted"],
  [/\.(png|jpe?g|gif|svg|webp|ico)$/i, "file-media", "muted"],
];

export function iconOfFile(name: string): { name: string; class: string } {
  const [, icon = "file", tint = "muted"] = ICONS.find(([ending]) => ending.test(name)) ?? [];
  return { name: icon, class: tint };
}
