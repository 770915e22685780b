import { defineStep } from "../../typescript/kinds/action.ts";
import { wait } from "./kind.ts";

export const waitStep = defineStep(wait, ({ waitMs = 0 }) => ({
  waits: true,
  call: (scope) => [`new ${scope.builtIn("Promise")}<number>((done) => setTimeout(done, ${waitMs}, ${waitMs}))`],
}));
