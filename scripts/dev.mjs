// `npm run dev`: the app in a browser, straight from its sources.
import { ensureInstalled } from "./setup.mjs";

ensureInstalled();
// The server shares the host's gate, which is TypeScript.
(await import("tsx/esm/api")).register();
await import("./dev/server.ts");
