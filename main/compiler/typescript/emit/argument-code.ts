import { isPropertyName } from "../../../../common/base/names.ts";
import { oneLine, titleOf } from "../../../../common/base/text.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { type Argument, isList, isMap, type ValuePath } from "../../../../common/kinds/arguments.ts";
import { error } from "../../core/problems.ts";
import type { Quote } from "../names/module.ts";
import type { Edit } from "../syntax/tree.ts";
import { asExpression, literal } from "./fields.ts";
import { assertFilled, quoted, visitFree } from "./quoted.ts";
import type { FileScope } from "./scope.ts";
import { type Code, code, joined } from "./statements.ts";

type Place = Omit<Quote, "start" | "text">;

/** `[1, "headers"]` gives "argument 2, headers". */
function pathTitle([first, ...rest]: ValuePath): string {
  const inner = (path: ValuePath): string =>
    oneLine(path.map((part) => (typeof part === "number" ? `[${part}]` : `.${part}`)).join("")).replace(/^\./, "");
  if (first === undefined) return "with";
  if (typeof first === "string") return inner([first, ...rest]);
  return `argument ${first + 1}${rest.length > 0 ? `, ${inner(rest)}` : ""}`;
}

/** Makes code of the values of a step's `with`, in which every part knows where it came from. */
export class ArgumentCode {
  private readonly shape: Shape;
  private readonly scope: FileScope;
  private readonly filled: ReadonlySet<string>;

  /** `filled` are the fields of the packet that earlier steps are sure to have given a value. */
  constructor(shape: Shape, scope: FileScope, filled: ReadonlySet<string>) {
    this.shape = shape;
    this.scope = scope;
    this.filled = filled;
  }

  value(value: Argument, path: ValuePath): Code {
    const context = `Step "${titleOf(this.shape)}", ${pathTitle(path)}`;
    const place = { shape: this.shape.id, field: "with", path, context };
    const part = (text: string): Code => [{ ...place, text }];
    if (typeof value === "string") return this.checked(value, place);
    if (isList(value)) {
      const items = value.map((item, index) => this.value(item, [...path, index]));
      return code`${part("[")}${joined(items, ", ")}]`;
    }
    if (!isMap(value)) return part(String(value));
    const fields = Object.entries(value).map(([key, item]) => {
      const at = [...path, key];
      // Written plainly, that one name would set the object's prototype.
      const text = key === "__proto__" ? `[${literal(key)}]` : isPropertyName(key) ? key : literal(key);
      const name = {
        ...place,
        text,
        path: at,
        isKey: true,
        context: `Step "${titleOf(this.shape)}", ${pathTitle(at)}`,
      };
      return code`${[name]}: ${this.value(item, at)}`;
    });
    return fields.length > 0 ? code`${part("{")} ${joined(fields, ", ")} }` : part("{}");
  }

  private checked(raw: string, place: Place): Code {
    const spread = typeof place.path?.at(-1) === "number" && raw.trimStart().startsWith("...") ? "..." : "";
    const text = asExpression(raw.trimStart().slice(spread.length));
    if (text !== undefined) return this.expression(spread + text, place);
    this.scope.diagnostics.push({
      ...error("bad-expression", `${place.context} must be one TypeScript expression, without comments.`, {
        shape: place.shape,
        help: `Plain text needs quotes of its own, as in '"utf8"'. In a YAML list, so does an expression that holds a comma.`,
      }),
      field: place.field,
      path: place.path,
    });
    return ["(undefined as never)"];
  }

  /** An expression that is known to be one, in which `step` means the step's context. */
  expression(whole: string, place: Place): Code {
    return quoted(whole, place, [...this.stepRenames(whole), ...assertFilled(whole, this.filled)]);
  }

  private stepRenames(whole: string): Edit[] {
    const edits = new Map<number, Edit>();
    visitFree(whole, "step", ({ start, end }, parent) => {
      const local = this.scope.local("step");
      const isShorthand = parent?.type === "Property" && parent.shorthand;
      if (local !== "step") edits.set(start, { start, end, text: isShorthand ? `step: ${local}` : local });
    });
    return [...edits.values()];
  }
}
