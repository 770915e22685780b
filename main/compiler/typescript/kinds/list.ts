import type { StepCompiler } from "./action.ts";
import { approvalStep } from "./approval/step.ts";
import { callStep } from "./call/step.ts";
import { codeStep } from "./code/step.ts";
import { functionStep } from "./function/step.ts";
import { modelStep } from "./llm/step.ts";
import { workflowStep } from "./workflow/step.ts";

/** Every kind of step that does something. */
export const STEP_COMPILERS: readonly StepCompiler[] = [
  codeStep,
  workflowStep,
  callStep,
  modelStep,
  approvalStep,
  functionStep,
];
