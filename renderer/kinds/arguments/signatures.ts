import { takesScalar } from "../../../common/base/json-schema.ts";
import type { Argument } from "../../../common/kinds/arguments.ts";
import type { Parameter, ValueAtHand } from "../../../common/protocol/toolbox.ts";
import { valuesFitting } from "./fitting.ts";
import { canShow, EXPRESSION, eitherOf, textIn, waysFor } from "./ways.ts";

export type Signature = readonly Parameter[];

/** Stands for an argument that is left out before one that is given. */
const GAP = "undefined";

function merged(a: Signature, b: Signature): Signature {
  return (a.length < b.length ? b : a).map((parameter, index) => {
    const [first, second] = [a[index], b[index]];
    if (!first || !second) return { ...parameter, isOptional: true };
    return {
      ...first,
      description: first.description ?? second.description,
      isOptional: first.isOptional || second.isOptional,
      schema: eitherOf([first.schema, second.schema]),
      type: first.type.includes(second.type) ? first.type : `${first.type} | ${second.type}`,
    };
  });
}

/** Overloads that name their parameters alike make one form. */
export function signaturesOf(overloads: readonly Signature[]): Signature[] {
  const signatures: Signature[] = [];
  for (const overload of overloads) {
    const at = signatures.findIndex((other) =>
      overload.every(({ name, isRest }, index) => {
        const twin = other[index];
        return twin ? twin.name === name && twin.isRest === isRest : !other.at(-1)?.isRest;
      }),
    );
    const known = signatures[at];
    if (known) signatures[at] = merged(known, overload);
    else signatures.push(overload);
  }
  return signatures;
}

export function signatureText(signature: Signature): string {
  return `(${signature.map(({ name, isRest, isOptional }) => (isRest ? `...${name}` : isOptional ? `${name}?` : name)).join(", ")})`;
}

export function parameterAt(signature: Signature, index: number): Parameter | undefined {
  const last = signature.at(-1);
  return signature[index] ?? (last?.isRest ? last : undefined);
}

/** The first of those that suit the arguments best. An empty call starts with one that is easy to fill. */
export function likeliest(
  signatures: readonly Signature[],
  given: readonly Argument[],
  values: readonly ValueAtHand[],
): Signature | undefined {
  const suits = (value: Argument, { schema }: Parameter): boolean => {
    if (typeof value !== "string" || textIn(value) !== undefined)
      return waysFor(schema).some((way) => way !== EXPRESSION && canShow(way, value));
    const known = values.filter(({ expression }) => expression === value);
    return valuesFitting(known, schema).length === known.length;
  };
  const faultsOf = (signature: Signature): number => {
    if (given.length === 0) return Number(!takesScalar(signature[0]?.schema));
    const odd = given.filter((value, index) => {
      const parameter = parameterAt(signature, index);
      return !parameter || !suits(value, parameter);
    });
    const lacks = signature.slice(given.length).some(({ isOptional }) => !isOptional);
    return 2 * odd.length + Number(lacks);
  };
  return signatures.toSorted((a, b) => faultsOf(a) - faultsOf(b))[0];
}

export function itemAt(list: readonly Argument[], index: number): Argument | undefined {
  return list[index] === GAP ? undefined : list[index];
}

/** A list with one item changed or emptied. The others keep their positions. */
export function withItem(list: readonly Argument[], index: number, value: Argument | undefined): Argument[] {
  const items = Array.from({ length: Math.max(list.length, index + 1) }, (_, at) => (at === index ? value : list[at]));
  const full = items.map((item) => (item === undefined ? GAP : item));
  return full.slice(0, full.findLastIndex((item) => item !== GAP) + 1);
}
