// `npm start`: installs and builds what is missing, then opens the app.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findElectron, hasDisplay, tryDownloadingElectron } from "./electron.mjs";
import { ensureBuilt, root } from "./setup.mjs";

const args = process.argv.slice(2);
ensureBuilt();
const wantsElectron = !args.some((arg) => ["--browser", "--no-window", "--help", "-h"].includes(arg));
if (wantsElectron && hasDisplay() && !findElectron()) await tryDownloadingElectron();

// npm runs scripts in the project's root, but file names are relative to where the user typed them.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
// In this process, so that signals reach the command and its exit status is ours.
const cli = join(root, "dist/main/cli.js");
process.argv = [process.execPath, cli, "open", ...args];
await import(pathToFileURL(cli).href);
