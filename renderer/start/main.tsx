import "@vscode/codicons/dist/codicon.css";
import "dockview/dist/styles/dockview.css";
import "../styles/base.css";
import "../styles/controls.css";
import "../styles/dock.css";
import "../styles/shell.css";
import "../styles/canvas.css";
import "../styles/panels.css";
import "../styles/terminal.css";
import "../styles/debug.css";
import "../styles/repair.css";
import "../styles/changes.css";
import "../styles/manual.css";
import { render } from "preact";
import { Shell } from "../shell/Shell.tsx";
import { startApp } from "./start.ts";

const root = document.getElementById("app");
if (root) await startApp((app) => render(<Shell app={app} />, root));
