import { calleeText, parseUse } from "../../../../common/kinds/function/use.ts";
import { PRESETS } from "../../../../common/kinds/toolbox.ts";
import type { ToolboxItem } from "../../../../common/protocol/toolbox.ts";
import { summaryOf } from "../../typescript/probes/doc-comments.ts";

/** None for an export whose name a step cannot use. */
export function functionItem(use: string, comment = ""): ToolboxItem[] {
  const callee = parseUse(use);
  if (!callee) return [];
  const name = callee.members.at(-1) ?? calleeText(callee);
  return [{ name, description: summaryOf(comment), preset: { ...PRESETS.function, label: name, use } }];
}
