import { test } from "vitest";
import { findMono } from "../compiler/csharp/mono.ts";

/** A test that is skipped, with the reason, where Mono is not installed. */
export function testWithMono(name: string, body: () => Promise<void>): void {
  test(name, async ({ skip }) => {
    skip(!findMono(), "it needs Mono");
    await body();
  });
}
