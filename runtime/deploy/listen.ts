import { describeError } from "../service/json.ts";
import { type Listening, listen } from "../service/node.ts";
import type { Service } from "../service/service.ts";
import { isOn, numberIn } from "./settings.ts";

/** Listens where two variables of the environment say. An error names those, in place of the options of `serve`. */
export async function listenAt(
  service: Service,
  names: { host: string; port: string; usualPort: number },
): Promise<Listening> {
  const { env, argv } = process;
  const [host, port] = [env[names.host]?.trim() || undefined, numberIn(env, names.port, 0, 65_535) ?? names.usualPort];
  try {
    return await listen(service, {
      host,
      port,
      isPublic: isOn(env, "SHAPEWRIGHT_PUBLIC") || argv.includes("--public"),
    });
  } catch (cause) {
    const { message } = describeError(cause);
    const reworded = message.replace("add --public", "SHAPEWRIGHT_PUBLIC=1").replace("--port 0", `${names.port}=0`);
    throw new Error(reworded.replace("--port", names.port), { cause });
  }
}
