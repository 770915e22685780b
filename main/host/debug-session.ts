import type { WindowEvents } from "../../common/protocol/api.ts";
import type { Breakpoint } from "../../common/protocol/debug.ts";
import type { TraceEvent } from "../../common/trace/records.ts";
import type { Report } from "../platform/watched-program.ts";
import type { CodeMap } from "../runner/debugger/code-map.ts";
import { Debugger } from "../runner/debugger/debugger.ts";

const BATCH_MS = 80;

/** Tells a window what one watched program does. */
export class DebugSession {
  readonly debugger: Debugger;
  private readonly window: WindowEvents;
  private readonly run: number;
  private events: TraceEvent[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(window: WindowEvents, run: number, map: CodeMap, breakpoints: readonly Breakpoint[]) {
    this.window = window;
    this.run = run;
    this.debugger = new Debugger(map, breakpoints, {
      paused: (pause): void => {
        this.flush();
        window.paused(run, pause);
      },
      failed: (message): void => window.warn(`The debugger failed: ${message}`),
    });
  }

  receive(report: Report): void {
    if (report.type === "inspector") {
      this.debugger.attach(report.url);
    } else {
      this.events.push(report);
      this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
    }
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.events.length > 0) this.window.traced(this.run, this.events);
    this.events = [];
  }
}
