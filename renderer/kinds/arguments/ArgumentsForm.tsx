import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Arguments, argumentList, isList, isMap, leadingPath } from "../../../common/kinds/arguments.ts";
import { ownField, workflowRunBy } from "../../../common/kinds/traits.ts";
import type { CallForm } from "../../../common/protocol/toolbox.ts";
import { PickField } from "../../controls/fields.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormProps } from "../form.ts";
import type { FormContext, Slot } from "./context.ts";
import { likeliest, parameterAt, type Signature, signaturesOf, signatureText } from "./signatures.ts";
import { FieldRows, ItemRows } from "./ValueRow.tsx";
import { waysFor } from "./ways.ts";

interface PartProps {
  readonly context: FormContext;
  readonly form: CallForm | null;
  readonly given: Arguments | undefined;
  onChange(given: Arguments | undefined): void;
}

function FunctionArguments({ context, form, given, onChange }: PartProps): JSX.Element {
  const list = argumentList(given);
  const signatures = signaturesOf(form?.overloads ?? []);
  const chosen = useSignal<string | undefined>(undefined);
  const signature: Signature =
    signatures.find((each) => signatureText(each) === chosen.value) ??
    likeliest(signatures, list, context.values) ??
    [];
  const choose = async (): Promise<void> => {
    const titles = signatures.map(signatureText).map((title) => ({ value: title, title }));
    chosen.value = (await pick(context.app, "Parameters", titles))?.value ?? chosen.value;
  };
  const rest = signature.find(({ isRest }) => isRest);
  const describe = (index: number): Omit<Slot, "value" | "onChange"> => {
    const parameter = parameterAt(signature, index);
    const place = index - signature.length + 2;
    return {
      label: !parameter ? `argument ${index + 1}` : parameter.isRest ? `${parameter.name} ${place}` : parameter.name,
      schema: parameter?.schema ?? {},
      type: parameter?.type,
      description: signature[index]?.description,
      isRequired: !signature[index]?.isOptional,
      path: [index],
    };
  };
  return (
    <>
      {form?.description && (
        <p class="argument-note" title={form.description}>
          {form.description}
        </p>
      )}
      {signatures.length > 1 && <PickField label="Takes" value={signatureText(signature)} onClick={choose} />}
      <ItemRows
        key={signatureText(signature)}
        context={context}
        list={list}
        fixed={signature.length - (rest && list.length >= signature.length ? 1 : 0)}
        more={form ? rest?.name : "the arguments"}
        describe={describe}
        onChange={(changed) => {
          // The rows stay as they are while they are filled in.
          chosen.value = signatureText(signature);
          onChange(changed.length > 0 ? changed : undefined);
        }}
      />
    </>
  );
}

function PacketFields({ context, form, given, onChange }: PartProps): JSX.Element | null {
  const schema = form?.overloads[0]?.[0]?.schema ?? {};
  const way = waysFor(schema).find((each) => each.control === "fields");
  const slot: Slot = {
    label: "its packet",
    schema,
    isRequired: false,
    path: [0],
    value: given,
    onChange: (value) => onChange(isMap(value) ? value : undefined),
  };
  return way ? (
    <>
      <p class="argument-note">
        {given
          ? "It gets a packet of its own, with these fields."
          : "It gets this packet, unless you fill in one of its own."}
      </p>
      <FieldRows context={context} slot={slot} way={way} />
    </>
  ) : null;
}

/** A step's `with`, in a form that is made from the types of what it calls. */
export function ArgumentsForm({ app, diagram, shape, set }: FormProps): JSX.Element | null {
  const [workflow, given] = [workflowRunBy(shape), ownField(shape, "with")];
  const callee = workflow ?? ownField(shape, "use");
  const answer = useSignal<{ callee: string; form: CallForm | null } | undefined>(undefined);
  const question = JSON.stringify([callee, ownField(shape, "forEach"), shape.in, leadingPath(given)]);
  // Any check may follow a change of types, except one that follows only the typing in this form.
  const last = useRef({ question: "", typedAt: -1, count: 0 });
  useEffect(() => {
    const isSame = last.current.question === question && last.current.typedAt === diagram.version.value;
    if (!callee || isSame) return;
    last.current.question = question;
    const count = ++last.current.count;
    void app.host
      .callForm(diagram.id, shape.id)
      .catch(() => null)
      .then((form) => count === last.current.count && Object.assign(answer, { value: { callee, form } }));
  }, [question, diagram.checked.value]);
  if (!callee) return null;
  if (answer.value?.callee !== callee) return <p class="argument-note">Reading its types…</p>;
  const { form } = answer.value;
  const faults = (diagram.diagnosticsByShape.value.get(shape.id) ?? []).filter(({ field }) => field === "with");
  const context: FormContext = {
    app,
    values: form?.values ?? [],
    complete: (start) => app.host.completeExpression(diagram.id, shape.id, start),
    faultsAt: (wanted, within) =>
      faults.filter(({ path: written = [] }) => {
        // A map alone is the first argument.
        const path = isList(given) ? written : [0, ...written];
        return (within || path.length === wanted.length) && wanted.every((part, index) => part === path[index]);
      }),
  };
  const onChange = (changed: Arguments | undefined): void => {
    set({ with: changed });
    last.current.typedAt = diagram.version.value;
  };
  const Part = workflow === undefined ? FunctionArguments : PacketFields;
  return (
    <fieldset class="arguments" aria-label="Arguments">
      <Part key={callee} context={context} form={form} given={given} onChange={onChange} />
    </fieldset>
  );
}
