import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isPackageName } from "../../../common/base/packages.ts";
import { UsageError } from "../../platform/usage-error.ts";
import { writeFolder } from "../../platform/write-folder.ts";

const DOC = `/**
 * Greets someone by name.
 * @param name Who is greeted.
 * @param tone How the greeting sounds.
 */`;

const CODE = `export function greet(name, tone = "plain") {
  return tone === "loud" ? \`HELLO, \${name.toUpperCase()}!\` : \`Hello, \${name}.\`;
}
`;

function workflowText(name: string): string {
  return `shapewright: 1
shapes:
  greetings: { kind: assembly, label: Greetings, at: [0, 0, 584, 232] }
  packet:
    label: Greeting
    in: greetings
    at: [24, 56, 224, 88]
    code: |
      export interface Greeting { name: string; text?: string }
  flow: { kind: workflow, label: GreetingWorkflow, in: greetings, at: [288, 56, 272, 152] }
  greet:
    kind: function
    label: Greet
    in: flow
    at: [24, 56, 224, 72]
    use: ${JSON.stringify(`${name}#greet`)}
    with: [packet.name]
    into: text
`;
}

function filesOf(name: string): Map<string, string> {
  const manifest = {
    name,
    version: "0.1.0",
    description: "Steps for Shapewright",
    keywords: ["shapewright-pack"],
    type: "module",
    exports: { ".": { types: "./index.d.ts", default: "./index.js" } },
    files: ["index.js", "index.d.ts", "*.shapes"],
    shapewright: {
      title: name,
      steps: [{ name: "Greet", description: "Greets someone by name.", use: "greet" }],
      fragments: [{ name: "Greeting workflow", description: "A workflow that greets.", file: "greetings.shapes" }],
    },
  };
  const readme = `# ${name}

A pack of steps for Shapewright. Add it in a diagram's Packages panel, and the toolbox gains its section.

- \`index.js\` holds the steps, and \`index.d.ts\` the types and comments from which their forms are made.
- \`greetings.shapes\` is a fragment. An assembly can also name it: \`source: ${name}/greetings.shapes\`.
- \`shapewright\` in \`package.json\` lists what the toolbox shows.
`;
  return new Map([
    ["package.json", `${JSON.stringify(manifest, null, 2)}\n`],
    ["index.js", CODE],
    ["index.d.ts", `${DOC}\nexport function greet(name: string, tone?: "plain" | "loud"): string;\n`],
    ["greetings.shapes", workflowText(name)],
    ["README.md", readme],
  ]);
}

/** Writes a pack with one step and one fragment, never over a file, and gives its folder. `@scope/name` goes in `name`. */
export async function createPack(given: string): Promise<string> {
  const isScoped = given.startsWith("@") && isPackageName(given);
  const [name, folder] = isScoped ? [given, basename(given)] : [basename(resolve(given)), given];
  if (!isPackageName(name) || name !== name.toLowerCase())
    throw new UsageError(`"${name}" cannot name an npm package. Use small letters, digits and hyphens.`);
  const files = filesOf(name);
  const taken = [...files.keys()].map((file) => join(folder, file)).find(existsSync);
  if (taken !== undefined) throw new UsageError(`${taken} exists already.`);
  await writeFolder(folder, files);
  return folder;
}
