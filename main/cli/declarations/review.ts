import type { Declarer } from "./declarer.ts";

export function declareReview(_: Declarer): void {}
