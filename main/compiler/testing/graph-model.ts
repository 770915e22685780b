/** What a step does on one call: return a number, or throw. */
export type Move = number | { readonly name: "Error" | "Fault" | "DeepFault"; readonly message: string };

export interface GraphStep {
  readonly id: string;
  readonly kind: "code" | "end" | "call" | "workflow";
  /** A call plays the move at the packet's seed plus the number of earlier calls, round and round. */
  readonly moves: readonly Move[];
  readonly isAsync?: boolean;
  readonly attempts?: number;
  readonly timeoutMs?: number;
  readonly items?: readonly string[];
  readonly concurrency?: number;
  readonly stores?: boolean;
  /** What a `call` or a nested workflow runs. */
  readonly inner?: Graph;
}

export interface GraphLink {
  readonly from: string;
  readonly to: string;
  readonly when?: readonly number[];
  /** An `if` that holds when the seed plus the calls of `from` so far is a multiple of this. */
  readonly every?: number;
  readonly order?: number;
  readonly max?: number;
  readonly maxPer?: "entry";
  readonly onError?: true | string;
  readonly errorMatch?: string;
}

export interface Graph {
  readonly name: string;
  readonly start: string;
  readonly steps: readonly GraphStep[];
  readonly links: readonly GraphLink[];
}

export interface TrialPacket {
  readonly seed: number;
  readonly calls: Record<string, number>;
  /** What each call, named `step#n`, saw in its context. */
  readonly seen: Record<string, string>;
  readonly stored: Record<string, unknown>;
}

export function newPacket(seed: number): TrialPacket {
  return { seed, calls: {}, seen: {}, stored: {} };
}

/** The steps that some path from `start` comes to without passing `avoided`. */
export function stepsFrom(links: readonly GraphLink[], start: string, avoided?: string): Set<string> {
  const found = new Set(start === avoided ? [] : [start]);
  for (const id of found) for (const { from, to } of links) if (from === id && to !== avoided) found.add(to);
  return found;
}
