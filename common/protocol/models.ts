import type { Snapshot } from "../trace/snapshot.ts";

/** A stretch of a filled-in template. An `unknown` one is a tag whose value only a run has. */
export interface FilledPart {
  readonly is: "text" | "value" | "unknown";
  readonly text: string;
}

export interface PromptPreview {
  readonly system: readonly FilledPart[];
  readonly prompt: readonly FilledPart[];
}

/** A packet that a step has been given, and where that was. */
export interface SeenPacket {
  readonly source: string;
  readonly packet: Snapshot;
}

export interface OfferedModel {
  readonly name: string;
  /** Its title, or the date of its shutdown. */
  readonly detail?: string;
}

/** The calls about an open diagram's model steps. */
export interface ModelApi {
  /** Asks a provider, at `baseUrl` if one is given, with the key that a run would use. */
  listModels(id: string, provider: string, baseUrl: string | undefined): Promise<readonly OfferedModel[]>;
  /** The first packet that a step gets in each saved case. */
  packetsInCases(id: string, step: string): Promise<readonly SeenPacket[]>;
  /** Runs nothing. */
  previewPrompt(id: string, step: string, packet: Snapshot): Promise<PromptPreview | null>;
}
