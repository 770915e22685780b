import type { Declarer } from "./declarer.ts";

export function declareWorkflows(_: Declarer): void {}
