import { runInThisContext } from "node:vm";
import { messageOf } from "../../../common/base/text.ts";
import { editInPlace } from "../../../common/trace/restore.ts";
import type { Fields } from "../../../common/trace/snapshot.ts";
import { takeSnapshot } from "../../../common/trace/snapshot.ts";
import { hub } from "../../../runtime/trace.ts";
import type { DebugControl } from "../../platform/watched-program.ts";
import { CONTROL_KEY, STEP_SCRIPT } from "../../platform/watched-program.ts";
import { sendReport } from "./reporter.ts";

const VARIABLE_SIZE = 16 * 1024;

/** Lets the debugger pause before steps and reach the packet, and waits until it has attached. */
export function awaitDebugger(): void {
  let stops = new Set<string>();
  let stopsAtNext = false;
  // A script of its own, because the debugger is told never to pause in this one.
  const pause: () => void = runInThisContext("() => { debugger;\n}", { filename: STEP_SCRIPT });
  hub.intercept = (visit, call) => {
    if (stopsAtNext || stops.has(visit.shape)) pause();
    return call();
  };

  const control: DebugControl = {
    stopAt(steps): void {
      stops = new Set(steps);
    },
    stopAtNextStep(stop): void {
      stopsAtNext = stop;
    },
    where(): ReturnType<DebugControl["where"]> {
      const visit = hub.current.getStore();
      return visit && { shape: visit.shape, packet: takeSnapshot(visit.run.packet) };
    },
    variables(scopes): Fields {
      const named = scopes.toReversed().flatMap((scope) => Object.entries(Object.getOwnPropertyDescriptors(scope)));
      return Object.fromEntries(named.map(([name, { value }]) => [name, takeSnapshot(value, VARIABLE_SIZE)]));
    },
    editPacket(json): string | undefined {
      try {
        editInPlace(hub.current.getStore()?.run.packet, JSON.parse(json));
        return undefined;
      } catch (error) {
        return messageOf(error);
      }
    },
  };
  Object.defineProperty(globalThis, Symbol.for(CONTROL_KEY), { value: control });

  const inspector = process.getBuiltinModule("node:inspector");
  inspector.open(0, "127.0.0.1");
  sendReport({ type: "inspector", url: inspector.url() ?? "" });
  inspector.waitForDebugger();
}
