export type Dependencies = Readonly<Record<string, string>>;

/** Also makes sure that a name is harmless as a path within `node_modules`. */
export function isPackageName(name: string): boolean {
  return name.length <= 214 && /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/i.test(name);
}

/** The package that an import specifier names: `a` for `a/b`. None for a path or a URL. */
export function packageOf(specifier: string): string | undefined {
  const name = specifier
    .split("/")
    .slice(0, specifier.startsWith("@") ? 2 : 1)
    .join("/");
  return isPackageName(name) ? name : undefined;
}

/** `ms` or `ms@^2`, as a name and a range. */
export function splitPackage(text: string): [name: string, range: string] {
  const at = text.indexOf("@", 1);
  return at < 0 ? [text, "latest"] : [text.slice(0, at), text.slice(at + 1) || "latest"];
}

/** A range that means something only to the project's own package manager, such as pnpm's `workspace:*`. */
export function isProjectRange(range: string): boolean {
  return /^(workspace|catalog|link|portal|patch):/.test(range);
}

/** A package of the diagram's own install that has an install script. */
export interface ScriptedPackage {
  readonly name: string;
  /** What it would run. */
  readonly script: string;
  /** False where the package is known to work without it. */
  readonly isNeeded: boolean;
  readonly hasRun: boolean;
}
