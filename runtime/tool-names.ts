const LONGEST_NAME = 64;
const ALLOWED_NAME = new RegExp(`^[a-zA-Z_][\\w-]{0,${LONGEST_NAME - 1}}$`);

/** MCP allows names that providers refuse, such as `files.read`. A name that they allow is never changed. */
export function underAllowedNames<Tool>(tools: readonly [string, Tool][]): [string, Tool][] {
  const taken = new Set(tools.map(([name]) => name));
  return tools.map(([name, tool]) => {
    if (ALLOWED_NAME.test(name)) return [name, tool];
    const stem = name.replace(/[^\w-]/g, "_").replace(/^(?![a-zA-Z_])/, "_");
    let allowed = stem.slice(0, LONGEST_NAME);
    for (let count = 2; taken.has(allowed); count++) allowed = `${stem.slice(0, LONGEST_NAME - 5)}_${count}`;
    taken.add(allowed);
    return [allowed, tool];
  });
}
