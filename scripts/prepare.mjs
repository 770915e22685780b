// npm's `prepare`. It builds for `npm pack`, `npm link` and an install from a git URL. npm also runs it after it has
// installed the project's own dependencies, and then the build is left to the command that needs one.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { ensureBuilt, markInstalled, root } from "./setup.mjs";

const { env } = process;
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
const isInProject = env.npm_config_local_prefix && realpathSync(env.npm_config_local_prefix) === realpathSync(root);

// npm passes --global on to the install that it starts in its clone, which then replaces the folder being filled.
if (isGlobal && env._PACOTE_NO_PREPARE_) {
  console.error(
    "npm cannot install a package that needs building from a git URL with --global. " +
      "Run `npm pack` with that URL, and then `npm install --global` with the tarball that it makes.",
  );
  process.exit(1);
}

if (isGlobal || !isInProject || ["pack", "publish", "link"].includes(env.npm_command ?? "")) ensureBuilt();
// Vite is absent after `--omit=dev`.
else if (existsSync(join(root, "node_modules/vite"))) markInstalled();
