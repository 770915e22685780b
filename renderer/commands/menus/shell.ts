import { folderOf } from "../../state/paths.ts";
import type { Uses } from "../../state/services.ts";
import type { Command } from "../command.ts";

/** The open folder, or else that of the active tab. */
function workingFolder({ folder, documents, startup }: Uses<"folder" | "documents" | "startup">): string {
  const path = documents.active.value?.path.value ?? documents.activeText.value?.path;
  return folder.root.value ?? (path === undefined ? startup.folder : folderOf(path));
}

export const SHELL = {
  open: {
    id: "shell.open",
    title: "Open a shell",
    icon: "terminal",
    keys: ["Mod+`", "Mod+7"],
    reach: "window",
    run: (app) => app.shell.open(workingFolder(app)),
  },
  end: {
    id: "shell.end",
    title: "End the shell",
    icon: "trash",
    enabled: ({ shell }) => shell.running.value !== undefined,
    run: ({ host }) => host.stopShell(),
  },
} satisfies Record<string, Command>;
