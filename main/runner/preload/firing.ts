import type { Firing } from "../../../common/protocol/run.ts";
import { FIRING_KEY } from "../../platform/watched-program.ts";
import { subscribe } from "./channel.ts";

/** Lets a service hear of the triggers that the user fires in the app. */
export function offerFirings(): void {
  const listen = (fire: (firing: Firing) => void): void =>
    subscribe({ type: "live" }, (line) => fire(JSON.parse(line)));
  Object.defineProperty(globalThis, Symbol.for(FIRING_KEY), { value: listen });
}
