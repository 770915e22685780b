import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { conditionText, parseCondition } from "../../common/diagram/condition-text.ts";
import type { Connector } from "../../common/diagram/model.ts";
import { routeRoleOf } from "../../common/diagram/steps/roles.ts";
import {
  asMeant,
  type ConditionChoice,
  completeCondition,
  mayAnswer,
  openPathIn,
  type Results,
  usualConditions,
} from "../../common/edit/condition-choices.ts";
import { setCondition } from "../../common/edit/connectors.ts";
import { labelPointOf } from "../../common/geometry/lines/router.ts";
import { resultsBefore } from "../actions/conditions.ts";
import type { CanvasView } from "./view.ts";

/** In pixels. */
const SIZE = { width: 300, field: 28, list: 200 };

function firstText({ diagram }: CanvasView, connector: Connector): string {
  const isFallback = routeRoleOf(diagram.store, connector)?.isFallback;
  return `${isFallback ? "else " : ""}${conditionText(connector)}`.trim();
}

/** The fields that can follow the path at the end of a text. */
function useFields({ app, diagram }: CanvasView, { from }: Connector, text: string): readonly string[] {
  const found = useSignal<{ path: string; fields: readonly string[] } | undefined>(undefined);
  const path = openPathIn(text);
  useEffect(() => {
    if (path === undefined) return;
    app.connection.host.completePath(diagram.id, String(from), path).then(
      (fields) => {
        found.value = { path, fields };
      },
      () => undefined,
    );
  }, [path]);
  return found.value && found.value.path === path ? found.value.fields : [];
}

/** Sets when an arrow between steps is taken. Enter takes the marked choice, Tab only fills it in, and leaving keeps the text. */
export function ConditionEditor({ view, connector }: { view: CanvasView; connector: Connector }): JSX.Element | null {
  const { app, diagram } = view;
  const input = useRef<HTMLInputElement>(null);
  const isOver = useRef(false);
  const original = useRef(firstText(view, connector)).current;
  const text = useSignal(original);
  const results = useSignal<Results>([]);
  /** By its text, so that it stays put when an answer from the host lengthens the list. */
  const picked = useSignal<string | undefined>(undefined);
  const fields = useFields(view, connector, text.value);
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
    void resultsBefore(app, diagram, connector).then((found) => {
      results.value = found;
    });
  }, []);
  useLayoutEffect(() => {
    input.current?.parentElement?.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  });
  const placed = diagram.scene.connectors.get(connector.id);
  if (!placed) return null;

  const usual = usualConditions(diagram.store, connector, results.value);
  const takesValues = results.value.length > 0 || mayAnswer(diagram.store, connector);
  const choicesNow = (): ConditionChoice[] =>
    text.value === original && original !== ""
      ? [
          { text: original, detail: "as it is" },
          ...completeCondition("", usual, []).filter((choice) => choice.text !== original),
        ]
      : completeCondition(text.value, usual, fields, takesValues);
  const markedIn = (list: readonly ConditionChoice[]): number =>
    Math.max(
      0,
      list.findIndex((choice) => choice.text === picked.value),
    );
  const end = (kept?: string): void => {
    if (isOver.current) return;
    isOver.current = true;
    view.renaming.value = undefined;
    if (kept !== undefined && kept !== original)
      diagram.edit((store) => setCondition(store, connector.id, parseCondition(kept)));
  };
  const type = (typed: string): void => {
    [text.value, picked.value] = [typed, undefined];
    // At once, as the next key may come before the next render.
    if (input.current && input.current.value !== typed) input.current.value = typed;
  };
  const take = (choice: ConditionChoice | undefined): void => {
    if (choice?.isUnfinished) type(choice.text);
    else {
      end(choice?.text);
      view.focus();
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    // The Enter that confirms an input method's candidate belongs to the input method.
    if (event.isComposing || event.keyCode === 229) return;
    const list = choicesNow();
    const index = markedIn(list);
    if (event.key === "ArrowDown") picked.value = list[(index + 1) % list.length]?.text;
    else if (event.key === "ArrowUp") picked.value = list.at(index - 1)?.text;
    else if (event.key === "Tab") type(list[index]?.text ?? text.value);
    else if (event.key === "Enter") take(list[index]);
    else if (event.key === "Escape") take(undefined);
    else return;
    event.preventDefault();
  };

  const choices = choicesNow();
  const marked = markedIn(choices);
  const [{ x, y }, room] = [view.toPixels(labelPointOf(diagram.scene.routeOf(placed))), view.size.value];
  const top = Math.max(4, Math.min(y - SIZE.field / 2, room.height - SIZE.field - 4));
  const opensUp = top + SIZE.field + SIZE.list > room.height && top > room.height / 2;
  const left = Math.max(4, Math.min(x - 40, room.width - SIZE.width - 4));
  return (
    <div
      class={`condition-editor${opensUp ? " opens-up" : ""}`}
      style={{ left: `${left}px`, top: `${top}px`, width: `${SIZE.width}px`, height: `${SIZE.field}px` }}
    >
      <input
        ref={input}
        role="combobox"
        aria-label="Edit label or condition"
        aria-expanded
        aria-controls="condition-choices"
        aria-activedescendant={`condition-choice-${marked}`}
        placeholder="When is this arrow taken?"
        spellcheck={false}
        autocomplete="off"
        value={text.value}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => end(text.value === original ? original : asMeant(text.value, takesValues))}
      />
      <div id="condition-choices" role="listbox" aria-label="Conditions" style={{ maxHeight: `${SIZE.list}px` }}>
        {choices.map((choice, index) => (
          <div
            key={choice.text}
            id={`condition-choice-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === marked}
            onMouseDown={(event) => {
              event.preventDefault();
              take(choice);
            }}
          >
            <code>{choice.title ?? choice.text}</code>
            <span>{choice.detail}</span>
          </div>
        ))}
      </div>
    </div>
  );
}
