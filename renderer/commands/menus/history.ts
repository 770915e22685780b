import { chooseFile } from "../../actions/files/FileDialog.tsx";
import { type Command, onDiagram } from "../command.ts";

export const HISTORY = {
  open: onDiagram({ id: "history.open", title: "Open history…", icon: "history" }, async (diagram, app) => {
    const folder = await chooseFile(app, { mode: "folder", title: "Open a history of runs", extensions: [] });
    if (folder !== undefined) await app.history.open(diagram, folder);
  }),
  refresh: {
    id: "history.refresh",
    title: "Read the history again",
    icon: "refresh",
    enabled: ({ history }) => history.source.value !== undefined,
    run: ({ history }) => history.refresh(),
  },
} satisfies Record<string, Command>;
