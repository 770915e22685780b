import { approval } from "./approval/kind.ts";
import { assembly } from "./assembly/kind.ts";
import { call } from "./call/kind.ts";
import { code } from "./code/kind.ts";
import { end } from "./end/kind.ts";
import { file } from "./file/kind.ts";
import { functionKind } from "./function/kind.ts";
import { group } from "./group/kind.ts";
import { image } from "./image/kind.ts";
import { llm } from "./llm/kind.ts";
import { note } from "./note/kind.ts";
import { trigger } from "./trigger/kind.ts";
import { workflow } from "./workflow/kind.ts";

/** Every kind of shape. CONTRIBUTING.md walks through adding one. */
export const KINDS = [
  code,
  assembly,
  workflow,
  group,
  note,
  file,
  image,
  end,
  call,
  llm,
  approval,
  functionKind,
  trigger,
] as const;
