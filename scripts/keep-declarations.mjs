// electron-builder's `onNodeModuleFile` hook: true keeps a file that it would otherwise leave out.
/** @param {string} path */
export default function keepDeclarations(path) {
  return path.endsWith(".d.ts");
}
