import type { JSX } from "preact";
import type { Connector } from "../../../common/diagram/model.ts";
import { parseWhen, whenText } from "../../../common/diagram/when-text.ts";
import type { ConnectorPatch } from "../../../common/edit/connectors.ts";
import { ChoiceField, SwitchField, TextField } from "../../controls/fields.tsx";
import { NumberField } from "../../controls/NumberField.tsx";

const COUNTS = [
  { value: "run", title: "Run" },
  { value: "entry", title: "Loop entry" },
] as const;

function patternFault(text: string): string | undefined {
  try {
    RegExp(text);
    return undefined;
  } catch {
    return "This is not a regular expression.";
  }
}

/** When a connector between two steps is taken. */
export function RouteProperties({
  connector,
  set,
}: {
  connector: Connector;
  set(patch: ConnectorPatch): undefined;
}): JSX.Element {
  const { when, if: condition, order, max, maxPer, onError, errorMatch } = connector;
  const setForErrors = (on: boolean): undefined =>
    set(
      on
        ? { onError: true, when: undefined, if: undefined, order: undefined }
        : { onError: undefined, errorMatch: undefined },
    );
  return (
    <>
      {!onError && (
        <>
          <TextField
            label="When"
            code
            placeholder="yes, no, paid, 3"
            value={whenText(when)}
            onInput={(text) => set({ when: parseWhen(text) })}
          />
          <TextField
            label="If"
            code
            placeholder="packet.total > 100"
            value={condition ?? ""}
            onInput={(text) => set(text.trim() ? { if: text.trim() } : { if: undefined, order: undefined })}
          />
          {order !== undefined && (
            <NumberField label="Order" value={order} onChange={(value) => value && set({ order: value })} />
          )}
        </>
      )}
      <SwitchField label="On error" value={Boolean(onError)} onChange={setForErrors} />
      {onError && (
        <>
          <TextField
            label="Error name"
            code
            placeholder="any"
            value={onError === true ? "" : onError}
            onInput={(text) => set({ onError: text.trim() || true })}
          />
          <TextField
            label="Message"
            code
            placeholder="a pattern"
            value={errorMatch ?? ""}
            onInput={(text) => patternFault(text) ?? set({ errorMatch: text || undefined })}
          />
        </>
      )}
      <NumberField label="At most" placeholder="times in a run" value={max} onChange={(value) => set({ max: value })} />
      {(max ?? maxPer) !== undefined && (
        <ChoiceField
          label="Counted per"
          value={maxPer ?? "run"}
          choices={COUNTS}
          onChange={(value) => set({ maxPer: value === "run" ? undefined : value })}
        />
      )}
    </>
  );
}
