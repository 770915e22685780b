import type { JSX } from "preact";
import { languageNameOf } from "../../common/diagram/languages.ts";
import { workflowName } from "../../common/diagram/meaning.ts";
import { type FormRow, formOf } from "../../common/kinds/form.ts";
import { hasField, isWorkflow, kindOf } from "../../common/kinds/traits.ts";
import { shapeItems } from "../actions/shape-picks.ts";
import { pickFunction } from "../actions/toolbox/pick-function.ts";
import { ChoiceField, PickField, SwitchField, TextField } from "../controls/fields.tsx";
import { NumberField } from "../controls/NumberField.tsx";
import { pick } from "../controls/overlays/QuickPick.tsx";
import { ArgumentsForm } from "./arguments/ArgumentsForm.tsx";
import type { FormProps } from "./form.ts";
import { OWN_FORMS } from "./list.ts";

/** More than this do not fit side by side. */
const MOST_BUTTONS = 3;

function Row({ app, diagram, set, row }: FormProps & { row: FormRow }): JSX.Element {
  const { label, placeholder } = row;
  const change = (value: unknown): string | undefined => row.faultIn(value) ?? set({ [row.field]: value });
  switch (row.control) {
    case "text": {
      const onInput = (typed: string): string | undefined => change((row.prose ? typed : typed.trim()) || undefined);
      const style = { code: !row.prose, multiline: row.prose };
      return <TextField label={label} value={row.value ?? ""} placeholder={placeholder} onInput={onInput} {...style} />;
    }
    case "lines": {
      const onInput = (typed: string): string | undefined => {
        const lines = typed.split("\n").flatMap((line) => line.trim() || []);
        return change(lines.length > 0 ? lines : undefined);
      };
      return (
        <TextField
          label={label}
          value={row.value.join("\n")}
          placeholder={placeholder}
          onInput={onInput}
          code
          multiline
        />
      );
    }
    case "number": {
      const { value, least, fractions } = row;
      return <NumberField {...{ label, placeholder, value, least, fractions }} onChange={change} />;
    }
    case "switch":
      return <SwitchField label={label} value={row.value} onChange={(isOn) => change(isOn || undefined)} />;
    case "choice": {
      const { choices } = row;
      const choose = async (): Promise<void> => {
        const chosen = await pick(app, label, choices);
        if (chosen) change(chosen.value);
      };
      return choices.length > MOST_BUTTONS ? (
        <PickField
          label={label}
          value={choices.find(({ value }) => value === row.value)?.title ?? ""}
          onClick={choose}
        />
      ) : (
        <ChoiceField label={label} value={row.value} choices={choices} onChange={change} />
      );
    }
    case "function": {
      const choose = async (): Promise<void> => {
        const use = await pickFunction(app, diagram);
        if (use !== undefined) change(use);
      };
      return <PickField label={label} value={row.value ?? placeholder ?? ""} onClick={choose} />;
    }
    case "workflow": {
      const choose = async (): Promise<void> => {
        const chosen = await pick(app, "Workflow to call", shapeItems(diagram, isWorkflow));
        if (chosen) change(workflowName(diagram.store.shape(chosen.value)));
      };
      return <PickField label={label} value={row.value ?? placeholder ?? ""} onClick={choose} />;
    }
  }
}

/** The fields that are a kind's own. */
export function KindForm(props: FormProps): JSX.Element {
  const { diagram, shape } = props;
  const own = OWN_FORMS.find(({ kind }) => kind === kindOf(shape));
  if (own) return <own.Form {...props} />;
  const surroundings = {
    memberCount: diagram.store.membersOf(shape.id).length,
    language: languageNameOf(diagram.store),
  };
  return (
    <>
      {formOf(shape, surroundings).map((row) => (
        <Row key={row.field} row={row} {...props} />
      ))}
      {hasField(shape, "with") && surroundings.language === "typescript" && <ArgumentsForm {...props} />}
    </>
  );
}
