import { dirname, join, posix } from "node:path";
import * as z from "zod";
import { messageOf } from "../../../common/base/text.ts";
import { diagramWithPaths } from "../../../common/edit/file-paths.ts";
import { writeDiagram } from "../../../common/format/write.ts";
import { withArguments } from "../../../common/kinds/arguments.ts";
import { calleeText, parseUse } from "../../../common/kinds/function/use.ts";
import { PRESETS } from "../../../common/kinds/toolbox.ts";
import type { ToolboxItem, ToolboxSection } from "../../../common/protocol/toolbox.ts";
import { isFile, isWithin, realPath } from "../../platform/paths.ts";
import { loadDiagram, wholeDiagram } from "../diagram-file.ts";
import { packageFolder, readOptional } from "../packages/installed.ts";

const NAMED = { name: z.string().min(1).optional(), description: z.string().optional() };
const STEP = z.object({ ...NAMED, use: z.string(), with: withArguments.optional(), into: z.string().optional() });
const FRAGMENT = z.object({ ...NAMED, file: z.string() });
/** Entries are read one by one, so that a faulty one does not hide the rest. */
const PACK = z.object({
  title: z.string().min(1).optional(),
  steps: z.array(z.unknown()).default([]),
  fragments: z.array(z.unknown()).default([]),
});

function parsed<Value>(schema: z.ZodType<Value>, given: unknown): Value {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw new Error(error.issues.map(({ path, message }) => [...path, message].join(": ")).join("; "));
}

function stepOf(pack: string, entry: unknown): ToolboxItem {
  const { name, description, use: written, ...fields } = parsed(STEP, entry);
  // `greet` and `./sub#greet` are within the pack, whatever name it is installed under.
  const use = written.includes("#") ? written.replace(/^\.(?=[/#])/, () => pack) : `${pack}#${written}`;
  const callee = parseUse(use);
  if (!callee) throw new Error(`"${written}" names no function`);
  // In a preset's label, that sign stands for a number.
  const label = name === undefined || name.includes("#") ? calleeText(callee) : name;
  return { name: name ?? label, description, preset: { ...PRESETS.function, ...fields, label, use } };
}

async function fragmentOf(pack: string, folder: string, entry: unknown): Promise<ToolboxItem> {
  const { name, description, file } = parsed(FRAGMENT, entry);
  const path = realPath(join(folder, file));
  if (!isWithin(folder, path)) throw new Error(`${file} is outside the package`);
  const diagram = wholeDiagram(await loadDiagram(path), `${file} cannot be read`);
  // Of its settings, only the packages go along: the user alone can allow install scripts.
  const shared = { ...diagram, settings: { dependencies: diagram.settings.dependencies } };
  const fragment = writeDiagram(
    diagramWithPaths(shared, (named, field) => {
      if (field !== "source") throw new Error(`${file} names the file ${named}, but a fragment must hold all its code`);
      return isFile(join(dirname(path), named)) ? posix.join(pack, posix.dirname(file), named) : named;
    }),
  );
  return { name: name ?? posix.basename(file, ".shapes"), description, fragment };
}

async function packSection(pack: string, folder: string, manifest: string): Promise<ToolboxSection> {
  const faults: string[] = [];
  const attempt = async <Result>(field: string, read: () => Result | Promise<Result>): Promise<Result[]> => {
    try {
      return [await read()];
    } catch (error) {
      faults.push(`In the package.json of ${pack}, ${field}: ${messageOf(error)}`);
      return [];
    }
  };
  const [{ title = pack, steps = [], fragments = [] } = {}] = await attempt("shapewright", () =>
    parsed(PACK, JSON.parse(manifest.trim()).shapewright ?? {}),
  );
  const items: ToolboxItem[] = [];
  for (const [index, entry] of steps.entries())
    items.push(...(await attempt(`shapewright.steps[${index}]`, () => stepOf(pack, entry))));
  for (const [index, entry] of fragments.entries())
    items.push(...(await attempt(`shapewright.fragments[${index}]`, () => fragmentOf(pack, folder, entry))));
  return { origin: "pack", title, items, faults };
}

/** A section for each of some packages that is a pack, as code in `start` would find them. */
export function packSections(start: string, names: readonly string[]): Promise<ToolboxSection[]> {
  return Promise.all(
    names.flatMap((name) => {
      const folder = packageFolder(start, name);
      const text = folder && readOptional(join(folder, "package.json"));
      return folder && text?.includes('"shapewright"') ? packSection(name, realPath(folder), text) : [];
    }),
  );
}
