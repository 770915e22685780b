// `npm run test:packages`, or `npm run test:packages -- -t sharp` for one. Run `npm run build` first.
import { test } from "vitest";
import { expectSameInFourWays } from "./four-ways.ts";
import { PROGRAMS } from "./programs.ts";

test.for(PROGRAMS)("$name prints the same as a script, as a shape, built and exported", expectSameInFourWays);
