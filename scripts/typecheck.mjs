// `npm run typecheck`: checks each project, and fails if a source file is in none of them.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { root } from "./setup.mjs";

const SOURCE = /\.[cm]?[jt]sx?$/;
/** Tests are run, not checked. A sample project is checked by its own test. */
const TEST_CODE = /\.test\.ts$|(^|\/)(testing|e2e|samples\/[^/]+)\//;
const NOT_OURS = /^(\.|(node_modules|dist|release|test-results)$)/;

// A folder may be named in place of the project.
const project = resolve(process.argv[2] ?? root);
const entries = readdirSync(project, { withFileTypes: true }).filter(({ name }) => !NOT_OURS.test(name));
const sources = entries
  .flatMap((entry) =>
    entry.isDirectory()
      ? readdirSync(join(project, entry.name), { recursive: true, encoding: "utf8" }).map((name) =>
          join(entry.name, name),
        )
      : entry.name,
  )
  .filter((file) => SOURCE.test(file) && !TEST_CODE.test(file.replaceAll(sep, "/")));

const checked = new Set();
for (const { name } of entries.filter(({ name }) => existsSync(join(project, name, "tsconfig.json")))) {
  const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--project", name, "--listFiles"];
  const { status, stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: project, encoding: "utf8" });
  for (const line of `${stdout}${stderr}`.split(/\r?\n/).filter(Boolean)) {
    if (existsSync(line)) checked.add(resolve(line));
    else console.error(line);
  }
  if (status !== 0) process.exitCode = 1;
}
for (const file of sources.filter((file) => !checked.has(join(project, file)))) {
  console.error(`${file}: no tsconfig.json includes this file, so its types are not checked.`);
  process.exitCode = 1;
}
