// A workflow's graph. The compiler and the picture both read it, so that they cannot disagree.

import type { StepShape } from "../../kinds/shape.ts";
import type { Connector, Shape } from "../model.ts";

export interface Route {
  readonly connector: Connector;
  readonly to: Step;
}

export interface Step {
  readonly shape: StepShape;
  /** The triggers that point at it. */
  readonly triggers: Shape[];
  /** Every connector that leaves it. */
  readonly routes: Route[];
  /** Those that are tried one after another, in that order. */
  choices: Route[];
  errorRoutes: Route[];
  /** Those that run in parallel if no choice is taken. */
  fork?: Fork;
}

export interface Fork {
  readonly branches: readonly Branch[];
  readonly join: Step;
}

export interface Branch {
  /** Several, if they meet before the other branches: then `inner` runs first, and `start` is its join. */
  readonly routes: readonly Route[];
  readonly inner?: Fork;
  readonly start: Step;
  readonly steps: ReadonlySet<Step>;
}
