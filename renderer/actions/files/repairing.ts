import type { Diagnostic } from "../../../common/base/diagnostic.ts";
import { messageOf } from "../../../common/base/text.ts";
import { LARGEST_REPAIR } from "../../../common/format/read-bytes.ts";
import { ask } from "../../controls/overlays/Question.tsx";
import type { App } from "../../state/app.ts";
import { type Original, Repair } from "../../state/documents/repair.ts";
import { baseName } from "../../state/paths.ts";
import { followDisk } from "./disk-changes.ts";
import { describeFaults, openFile } from "./opening.ts";
import { readInBackground } from "./reading.ts";
import { askToSave, chooseTarget, inTurn } from "./saving.ts";

function repairOf(app: App, path: string | undefined): Repair | undefined {
  return path === undefined ? undefined : app.repairs.value.find(({ original }) => original.value.path === path);
}

function removeRepair(app: App, repair: Repair): void {
  app.repairs.value = app.repairs.value.filter((other) => other !== repair);
  app.dock.removeRepair(repair);
}

/** Opens text that is no diagram in a tab of its own, unless it is too large for an editor. */
export function offerRepair(app: App, original: Original, diagnostics: readonly Diagnostic[]): void {
  if (original.text.length > LARGEST_REPAIR) {
    const paragraphs = [
      ...describeFaults(diagnostics),
      "The file is too large to repair here. It has not been changed.",
    ];
    void ask(app, { title: `${original.name} cannot be opened`, paragraphs, answers: [] });
    return;
  }
  const open = repairOf(app, original.path);
  const repair = open ?? new Repair(original, diagnostics);
  if (!open) app.repairs.value = [...app.repairs.value, repair];
  else if (!open.unsaved.value) open.reset(original, diagnostics);
  app.dock.showRepair(repair);
}

/** For a file that reads again: its tab of text goes, unless that holds something typed. */
export function dismissRepair(app: App, path: string | undefined): void {
  const repair = repairOf(app, path);
  if (repair && !repair.unsaved.value) removeRepair(app, repair);
}

/** Shows what a file holds now: as a diagram if it reads, and else as text. */
export async function openAfresh(app: App, wanted: string): Promise<void> {
  const { path, text, revision, fault } = await app.host.readFile(wanted, true);
  const name = baseName(path);
  const { diagram, diagnostics } = await readInBackground(app, text, name);
  const open = app.diagrams.value.find((other) => other.path.value === path);
  await followDisk(app, open);
  if (diagram && !fault) await openFile(app, path);
  else offerRepair(app, { name, path, text, revision, fault }, diagnostics);
}

/** False if the file holds what someone else wrote. */
function write(app: App, repair: Repair, target: string, isNew: boolean): Promise<boolean> {
  return inTurn(repair, async () => {
    const text = repair.text.value;
    const saved = await app.host.saveFile(target, text, isNew ? undefined : repair.original.value.revision);
    if (saved) repair.original.value = { ...saved, name: baseName(saved.path), text };
    return saved !== null;
  });
}

async function saveTo(app: App, repair: Repair, target: string, isNew: boolean): Promise<boolean> {
  const outcome = await write(app, repair, target, isNew).catch((error: unknown) => messageOf(error));
  if (outcome === true) {
    await openAfresh(app, target);
    return true;
  }
  const answer = await ask(app, {
    title: `${repair.name} was not saved`,
    paragraphs: [
      outcome || "Something else has changed the file since it was opened here.",
      "The file on disk has been left alone, and your edits are still here.",
    ],
    answers: outcome ? ["Save as…"] : ["Save as…", "Drop my edits and reload"],
  });
  if (answer === "Drop my edits and reload") {
    repair.text.value = repair.original.value.text;
    await openAfresh(app, target);
  }
  return answer === "Save as…" && saveRepairAs(app, repair);
}

/** True once the text is safely in a file. It opens as a diagram if it reads. */
export async function saveRepairAs(app: App, repair: Repair): Promise<boolean> {
  const { path } = repair.original.value;
  const target = await chooseTarget(app, repair.name, path);
  return target !== undefined && saveTo(app, repair, target, target !== path);
}

export function saveRepair(app: App, repair: Repair): Promise<boolean> {
  const { path } = repair.original.value;
  return path === undefined ? saveRepairAs(app, repair) : saveTo(app, repair, path, false);
}

export async function mayCloseRepair(app: App, repair: Repair): Promise<boolean> {
  if (!repair.unsaved.value) return true;
  app.dock.showRepair(repair);
  return askToSave(app, repair.name, () => saveRepair(app, repair));
}

export async function closeRepair(app: App, repair: Repair): Promise<void> {
  if (await mayCloseRepair(app, repair)) removeRepair(app, repair);
}
