// Tools that ask a person before each call.
import type { ToolSet } from "ai";
import { askApproval } from "../approval.ts";
import type { ToolSource } from "./ask.ts";

const REFUSED = "The person who was asked refused this call, so it was not made. Do not try it again unless asked to.";

/** Has each call of the source's tools approved first. A refusal is the call's error, which the model is told. */
export function confirmed(step: string, options: ExecuteOptions | undefined, source: ToolSource): ToolSource {
  return async (signal, failStep) => {
    const opened = await source(signal, failStep);
    const guarded = Object.entries(opened.tools).map(([name, tool]) => {
      const execute: typeof tool.execute = async (input, call) => {
        const message = `Call ${name} with these arguments?\n${JSON.stringify(input, null, 2)}`;
        const isApproved = await askApproval(options, { step, message, tool: { name, input }, signal }).catch(
          (error: unknown) => {
            // That nobody could be asked is not the model's to work around.
            failStep(error);
            throw error;
          },
        );
        if (!isApproved) throw new Error(REFUSED);
        return tool.execute?.(input, call);
      };
      return [name, { ...tool, execute }];
    });
    return { ...opened, tools: Object.fromEntries(guarded) as ToolSet };
  };
}
