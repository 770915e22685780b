import type { Declarer } from "./declarer.ts";

export function declareScripting(_: Declarer): void {}
