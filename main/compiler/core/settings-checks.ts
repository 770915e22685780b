import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import satisfies from "semver/functions/satisfies.js";
import type { Diagnostic, Fix } from "../../../common/base/diagnostic.ts";
import { isPackageName } from "../../../common/base/packages.ts";
import { oneLine } from "../../../common/base/text.ts";
import { lacksTsconfig } from "../../../common/diagram/languages.ts";
import type { Settings } from "../../../common/diagram/model.ts";
import { readEnvFile } from "../../workspace/env-file.ts";
import { nearbyTsconfig } from "../../workspace/nearby-tsconfig.ts";
import { linkOwner, storeFolderOf, versionAt } from "../../workspace/packages/installed.ts";
import { nameAt, readLock } from "../../workspace/packages/lock-file.ts";
import { scriptedPackages } from "../../workspace/packages/scripted-packages.ts";
import { warning } from "./problems.ts";

function allowing(title: string, allowScripts: readonly string[]): Fix {
  const change = allowScripts.length > 0 ? { set: { allowScripts } } : { unset: ["allowScripts"] };
  return { title, action: "set", changes: [change] };
}

function missingScripts(path: string, { dependencies, allowScripts = [] }: Settings): Diagnostic[] {
  const needed = (dependencies ? scriptedPackages(path, dependencies) : []).filter(
    ({ name, isNeeded }) => isNeeded && !allowScripts.includes(name),
  );
  return [...new Map(needed.map(({ name, script }) => [name, script]))].map(([name, script]) =>
    warning("needs-install-script", `The package "${name}" may not work until its install script is allowed to run.`, {
      help: `If you trust it, list it in \`allowScripts\`. The next build then runs \`${oneLine(script).slice(0, 120)}\`.`,
      fix: allowing(`Allow the script of ${name}`, [...allowScripts, name].sort()),
    }),
  );
}

function unusedAllowances(path: string, { dependencies = {}, allowScripts = [] }: Settings): Diagnostic[] {
  if (allowScripts.length === 0) return [];
  const lock = readLock(`${path}.lock`);
  // Only a lock file that has every dependency says what they bring along.
  if (!Object.keys(dependencies).every((name) => lock.has(`node_modules/${name}`))) return [];
  const known = new Set([...lock].map(([place, entry]) => nameAt(place, entry)));
  return allowScripts
    .filter((name) => !known.has(name))
    .map((name) => ({
      code: "unused-allow-scripts",
      severity: "hint",
      message: `\`allowScripts\` lists "${oneLine(name)}", which is not among the packages that the diagram installs.`,
      fix: allowing(
        `Remove ${oneLine(name)} from the list`,
        allowScripts.filter((other) => other !== name),
      ),
    }));
}

/** Diagrams in one folder share its `node_modules`, whose links lead to the packages of the one built last. */
function packageClashes(path: string, { dependencies = {} }: Settings): Diagnostic[] {
  return Object.entries(dependencies).flatMap(([name, range]) => {
    const [link, own] = [join(dirname(path), "node_modules", name), join(storeFolderOf(path), "node_modules", name)];
    const owner = isPackageName(name) && existsSync(link) && existsSync(own) ? linkOwner(link) : undefined;
    if (owner === undefined || versionAt(link) === versionAt(own) || satisfies(versionAt(link), range)) return [];
    const message = `${owner} in this folder was built with "${name}" ${versionAt(link)}, so that version is checked against until this diagram is built again.`;
    return warning("package-clash", message, { help: "Give the two diagrams the same range, or a folder each." });
  });
}

function unnamedTsconfig(path: string, settings: Settings): Diagnostic[] {
  const nearby = lacksTsconfig(settings) ? nearbyTsconfig(dirname(path)) : undefined;
  if (nearby === undefined) return [];
  return [
    {
      code: "nearby-tsconfig",
      severity: "hint",
      message: `The shapes are checked by Shapewright's own options, not by ${nearby}.`,
      help: "Name that file in `tsconfig` to use its options.",
      fix: { title: `Use ${nearby}`, action: "set", changes: [{ set: { tsconfig: nearby } }] },
    },
  ];
}

function envFaults(path: string): Diagnostic[] {
  const { fault } = readEnvFile(dirname(path));
  return fault ? [warning("bad-env", fault)] : [];
}

/** Compares the settings of each file in a build with what is on disk around it. It runs and writes nothing. */
export function checkSettings(ownPath: string, files: ReadonlyMap<string, Settings>): Diagnostic[] {
  return [...files].flatMap(([path, settings]) =>
    path === ownPath
      ? [missingScripts, unusedAllowances, packageClashes, unnamedTsconfig, envFaults].flatMap((check) =>
          check(path, settings),
        )
      : missingScripts(path, settings).map(({ fix: _, message, ...rest }) => ({
          ...rest,
          message: `In ${basename(path)}: ${message}`,
        })),
  );
}
