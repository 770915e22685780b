import type { Exit, OutputChunk, TerminalSize } from "../../../common/protocol/run.ts";

export interface ChildRequest {
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  onOutput(chunk: OutputChunk): void;
  /** The process is gone, though some of its output may still come. */
  onExit(): void;
}

/** A process that leads a group of its own, whether its standard streams are pipes or a terminal. */
export interface Child {
  /** Absent if it has not started. */
  readonly pid: number | undefined;
  /** Settles after the last output. */
  readonly closed: Promise<Omit<Exit, "stopped">>;
  /** `null` ends the input. */
  write(text: string | null): void;
  resize?(size: TerminalSize): void;
  /** While it is paused, its output is not read, so a program that goes on printing has to wait. */
  setPaused(isPaused: boolean): void;
  /** Also ends all that it started. */
  kill(): void;
}
