// The few real programs that install quickly. `npm run test:packages` runs them all.
import { test } from "vitest";
import { expectSameInFourWays } from "./four-ways.ts";
import { PROGRAMS } from "./programs.ts";

test.for(PROGRAMS.filter(({ quick }) => quick))(
  "$name prints the same as a script, as a shape, built and exported",
  expectSameInFourWays,
);
