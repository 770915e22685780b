import { SyntaxKind } from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/async";
import type { ShapeRecord } from "../../../../common/kinds/shape.ts";
import { Guesses } from "./guesses.ts";
import { innermost } from "./nodes.ts";
import { OTHER_VALUES } from "./step-types.ts";

/** What the call of a function step gives. */
export interface CallResult {
  readonly waits: boolean;
  /** As in `StepSignature`. */
  readonly results: readonly string[];
}

/** To await a plain value changes no type, so the steps after a wrong guess still get their right answers. */
export const UNKNOWN_CALL: CallResult = { waits: true, results: [] };

const UNTYPED = TypeFlags.Any | TypeFlags.Unknown;
const SPELT = TypeFlags.NumberLiteral | TypeFlags.BooleanLiteral | TypeFlags.Null | TypeFlags.Undefined;

async function spelt(checker: Checker, type: Type): Promise<string> {
  if (type.isStringLiteralType() || type.isNumberLiteralType()) return JSON.stringify(type.value);
  return type.flags & SPELT ? checker.typeToString(type) : OTHER_VALUES;
}

async function resultOf(checker: Checker, type: Type, wantsResults: boolean): Promise<CallResult> {
  const awaited = (await checker.getAwaitedType(type)) ?? type;
  if (awaited.flags & UNTYPED) return UNKNOWN_CALL;
  const members = awaited.isUnionType() ? await awaited.getTypes() : [awaited];
  const results = wantsResults ? await Promise.all(members.map((member) => spelt(checker, member))) : [];
  return {
    waits: awaited.id !== type.id,
    results: [...new Set(results)].sort(),
  };
}

/**
 * The results of function steps, which are asked of TypeScript in rounds, as `StepTypes` does. It is asked about the
 * very call in the workflow's code, because overloads and generics make the answer depend on the arguments.
 */
export class CallTypes extends Guesses<{ readonly use?: string; readonly wantsResults: boolean }, CallResult> {
  constructor() {
    super({
      keyOf: ({ field, shape }) => (field === "use" ? shape : undefined),
      answerAt: (checker, tree, offset, { wantsResults }) => {
        const call = innermost(tree, offset, SyntaxKind.CallExpression);
        return call && checker.getTypeAtLocation(call).then((type) => resultOf(checker, type, wantsResults));
      },
    });
  }

  readonly resultOf = ({ id, use }: ShapeRecord, wantsResults: boolean): CallResult =>
    this.guess(id, { use, wantsResults }, (last = UNKNOWN_CALL) => (wantsResults ? last : { ...last, results: [] }));
}
