import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { JsonSchema } from "../../../common/base/json-schema.ts";
import { plural } from "../../../common/base/text.ts";
import { type Argument, argumentText, isList, isMap } from "../../../common/kinds/arguments.ts";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { type PickItem, pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormContext, Slot } from "./context.ts";
import { valuesFitting } from "./fitting.ts";
import { itemAt, withItem } from "./signatures.ts";
import { ValueControl } from "./ValueControl.tsx";
import { canShow, type FieldOfObject, type Way, waysFor, wayToShow } from "./ways.ts";

const TITLES: Readonly<Record<Way["control"], [title: string, icon: string]>> = {
  text: ["Text", "symbol-string"],
  number: ["A number", "symbol-numeric"],
  switch: ["On or off", "symbol-boolean"],
  choice: ["A choice", "symbol-enum"],
  fields: ["Fields", "symbol-object"],
  list: ["A list", "symbol-array"],
  expression: ["An expression", "code"],
};
/** Of more fields than this, only those in use are shown. */
const MOST_FIELDS = 8;

interface RowProps {
  readonly context: FormContext;
  readonly slot: Slot;
}

function AddButton({ title, onClick }: { title: string; onClick(): void }): JSX.Element {
  return (
    <button type="button" class="argument-add" onClick={onClick}>
      <Icon name="add" />
      {title}
    </button>
  );
}

export function FieldRows({ context, slot, way }: RowProps & { way: Way & { control: "fields" } }): JSX.Element {
  const added = useSignal<readonly string[]>([]);
  const given = new Map(Object.entries(isMap(slot.value) ? slot.value : {}));
  const isAlwaysShown = ({ isRequired }: FieldOfObject): boolean => isRequired || way.fields.length <= MOST_FIELDS;
  // In the order of the type, and then of their adding, so that no row moves while it is typed in.
  const names = new Set([...way.fields.map(({ name }) => name), ...added.value, ...given.keys()]);
  const declared = new Map(way.fields.map((field) => [field.name, field]));
  const isShown = (name: string): boolean =>
    given.has(name) ||
    added.value.includes(name) ||
    way.fields.some((field) => field.name === name && isAlwaysShown(field));
  const set = (name: string, value: Argument | undefined): void => {
    if (value === undefined) given.delete(name);
    else given.set(name, value);
    slot.onChange(given.size > 0 ? Object.fromEntries(given) : undefined);
  };
  const hidden = way.fields.filter(({ name }) => !isShown(name));
  const add = async (): Promise<void> => {
    const items = hidden.map(({ name, schema }) => ({
      value: name,
      title: name,
      detail: String(schema.description ?? ""),
    }));
    const fromText = (name: string): PickItem<string>[] =>
      way.others ? [{ value: name, title: `Add "${name}"`, icon: "add" }] : [];
    const chosen = await pick(context.app, "Name of the field", items, { fromText });
    if (chosen) added.value = [...added.value, chosen.value];
  };
  const slotOf = (name: string): Slot => {
    const field = declared.get(name);
    const schema = field?.schema ?? way.others ?? {};
    const remove = (): void => {
      added.value = added.value.filter((other) => other !== name);
      set(name, undefined);
    };
    return {
      label: name,
      schema,
      description: field && String(schema.description ?? ""),
      isRequired: field?.isRequired ?? true,
      path: [...slot.path, name],
      value: given.get(name),
      onChange(value): void {
        // A row stays while it is emptied to be filled again.
        added.value = [...new Set([...added.value, ...given.keys()])];
        set(name, value);
      },
      onRemove: field && isAlwaysShown(field) ? undefined : remove,
    };
  };
  return (
    <>
      {[...names].filter(isShown).map((name) => (
        <ValueRow key={name} context={context} slot={slotOf(name)} />
      ))}
      {(hidden.length > 0 || way.others) && <AddButton title={`Add to ${slot.label}`} onClick={add} />}
    </>
  );
}

interface ItemRowsProps {
  readonly context: FormContext;
  readonly list: readonly Argument[];
  /** How many positions always have a row. */
  readonly fixed: number;
  /** The name of what can be added after those, if anything can. */
  readonly more?: string;
  describe(index: number): Omit<Slot, "value" | "onChange">;
  onChange(list: readonly Argument[]): void;
}

/** The arguments of a call, or the items of a list. */
export function ItemRows({ context, list, fixed, more, describe, onChange }: ItemRowsProps): JSX.Element {
  const wanted = useSignal(0);
  const count = Math.max(fixed, list.length, wanted.value);
  const slotAt = (index: number): Slot => ({
    ...describe(index),
    value: itemAt(list, index),
    onChange(value): void {
      wanted.value = count > fixed ? count : 0;
      onChange(withItem(list, index, value));
    },
    onRemove:
      index < fixed
        ? undefined
        : (): void => {
            wanted.value = count - 1;
            onChange(list.toSpliced(index, 1));
          },
  });
  const add = (): void => {
    wanted.value = count + 1;
  };
  return (
    <>
      {Array.from({ length: count }, (_, index) => (
        <ValueRow key={index} context={context} slot={slotAt(index)} />
      ))}
      {more !== undefined && <AddButton title={`Add to ${more}`} onClick={add} />}
    </>
  );
}

function ListRows({ context, slot, way }: RowProps & { way: Way & { control: "list" } }): JSX.Element {
  const schemaAt = (index: number): JsonSchema => way.leading[index] ?? way.others ?? {};
  return (
    <ItemRows
      context={context}
      list={isList(slot.value) ? slot.value : []}
      fixed={way.leading.length}
      more={way.others && slot.label}
      describe={(index) => ({
        label: `${slot.label} ${index + 1}`,
        schema: schemaAt(index),
        isRequired: true,
        path: [...slot.path, index],
      })}
      onChange={(list) => slot.onChange(list.length > 0 ? list : undefined)}
    />
  );
}

/** What the button beside a value offers: the values at hand that fit, the other ways to enter it, and none. */
function offersFor({ context, slot }: RowProps, way: Way, switchTo: (way: Way) => void): PickItem<() => void>[] {
  const offer = (title: string, icon: string, value: () => void): PickItem<() => void> => ({ title, icon, value });
  const { value, onChange, onRemove } = slot;
  const empty = new Map<Way["control"], [string, Argument]>([
    ["text", ["Empty text", '""']],
    ["list", ["An empty list", []]],
    ["fields", ["No fields", {}]],
  ]).get(way.control);
  return [
    ...valuesFitting(context.values, slot.schema).map((text) => offer(text, "symbol-field", () => onChange(text))),
    ...waysFor(slot.schema)
      .filter(({ control }) => control !== way.control)
      .map((other) => offer(...TITLES[other.control], () => switchTo(other))),
    ...(empty && value === undefined ? [offer(empty[0], "circle-large", () => onChange(empty[1]))] : []),
    ...(onRemove ? [offer("Remove", "trash", onRemove)] : []),
    ...(!onRemove && value !== undefined ? [offer("Clear", "close", () => onChange(undefined))] : []),
  ];
}

function summaryOf({ value, isRequired }: Slot, noun: string): string {
  if (isList(value)) return plural(value.length, "item");
  return value === undefined ? `${noun}${isRequired ? "" : ", optional"}` : argumentText(value);
}

/** One value, with its name and its doc comment. An object or a list opens into rows of its own. */
export function ValueRow({ context, slot: given }: RowProps): JSX.Element {
  const id = useId();
  const chosen = useSignal<Way["control"] | undefined>(undefined);
  const opened = useSignal<boolean | undefined>(undefined);
  const { label, value, description } = given;
  const way = wayToShow(waysFor(given.schema), value, chosen.value);
  // The control stays the same while it is used, even if what is typed passes through a value of another type.
  const onChange = (next: Argument | undefined): void => {
    [chosen.value, opened.value] = [way.control, true];
    given.onChange(next);
  };
  const slot = { ...given, onChange };
  const hasParts = way.control === "fields" || way.control === "list";
  const isOpen = hasParts && (opened.value ?? (value !== undefined || (slot.isRequired && slot.path.length < 2)));
  const faults = context.faultsAt(slot.path, !isOpen);
  const switchTo = (other: Way): void => {
    [chosen.value, opened.value] = [other.control, true];
    if (!canShow(other, value)) given.onChange(undefined);
    requestAnimationFrame(() => document.getElementById(id)?.focus());
  };
  const choose = async (): Promise<void> => {
    const { left = 0, top = 0 } = document.getElementById(id)?.getBoundingClientRect() ?? {};
    const offers = offersFor({ context, slot: given }, way, switchTo);
    (await pick(context.app, `What ${label} is`, offers, { near: { x: left, y: top } }))?.value();
  };
  const toggle = (): void => {
    opened.value = !isOpen;
  };
  return (
    <div class="argument">
      <div class="field with-button">
        <label for={id} title={slot.type ? `${label}: ${slot.type}` : label}>
          {label}
        </label>
        <div>
          {hasParts ? (
            <button id={id} type="button" class="argument-parts" aria-expanded={isOpen} onClick={toggle}>
              <Icon name={isOpen ? "chevron-down" : "chevron-right"} />
              <span class="row-title">{summaryOf(slot, way.control)}</span>
            </button>
          ) : (
            <ValueControl id={id} context={context} slot={slot} way={way} isFaulty={faults.length > 0} />
          )}
        </div>
        <IconButton icon="symbol-variable" title={`Choose what ${label} is`} onClick={choose} />
      </div>
      {faults.map(({ message }) => (
        <p key={message} class="argument-note fault selectable" role="alert">
          {message.replace(/^Step ".*?", [^:]*: /, "")}
        </p>
      ))}
      {description && (
        <p class="argument-note" title={description}>
          {description}
        </p>
      )}
      {isOpen && (
        <fieldset class="argument-rows" aria-label={`Parts of ${label}`}>
          {way.control === "fields" && <FieldRows context={context} slot={slot} way={way} />}
          {way.control === "list" && <ListRows context={context} slot={slot} way={way} />}
        </fieldset>
      )}
    </div>
  );
}
