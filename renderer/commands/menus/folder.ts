import { chooseFolder, mapProject, newFile } from "../../actions/files/folders.ts";
import type { Services } from "../../state/services.ts";
import type { Command } from "../command.ts";

/** A command that needs an open folder. */
function onFolder(description: Omit<Command, "enabled" | "run">, run: (app: Services) => unknown): Command {
  return {
    ...description,
    enabled: ({ folder }) => folder.root.value !== undefined,
    run,
  };
}

export const FOLDER = {
  open: {
    id: "file.openFolder",
    title: "Open folder…",
    icon: "folder",
    keys: ["Mod+Alt+O"],
    reach: "window",
    run: chooseFolder,
  },
  newFile: onFolder({ id: "file.newFile", title: "New file…", icon: "new-file" }, (app) =>
    newFile(app, app.folder.pathOf("")),
  ),
  map: onFolder({ id: "file.mapProject", title: "Map this project", icon: "type-hierarchy-sub" }, (app) =>
    mapProject(app, app.folder.root.value ?? ""),
  ),
  close: onFolder({ id: "file.closeFolder", title: "Close folder" }, ({ folder, dock }) => {
    folder.open(undefined);
    dock.close("explorer");
  }),
} satisfies Record<string, Command>;
