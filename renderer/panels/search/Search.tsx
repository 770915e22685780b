import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { positionAt, titleOf } from "../../../common/base/text.ts";
import { type Match, type Query, replaceInCode } from "../../../common/edit/search.ts";
import { Empty } from "../../controls/Empty.tsx";
import { IconButton } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { Uses } from "../../state/services.ts";
import { MOST_MATCHES, useMatches } from "./use-matches.ts";

const OPTIONS = [
  ["matchCase", "case-sensitive", "Match case"],
  ["wholeWord", "whole-word", "Whole words"],
  ["regex", "regex", "Regular expression"],
] as const;

export function Search({ app }: { app: Uses<"tasks" | "documents" | "navigation"> }): JSX.Element {
  const query = useSignal<Query>({ text: "", matchCase: false, wholeWord: false, regex: false });
  const replacement = useSignal("");
  const current = useSignal(-1);
  const { matches, fault, isStale } = useMatches(app, query);
  const diagram = app.documents.active.value;

  const change = (patch: Partial<Query>): void => {
    query.value = { ...query.value, ...patch };
    current.value = -1;
  };
  useSignalEffect(() => {
    const text = app.navigation.wantedText.value;
    if (text === undefined) return;
    app.navigation.wantedText.value = undefined;
    change({ text, regex: false });
  });
  const replace = (only?: Match): void =>
    diagram?.edit((store) => replaceInCode(store, query.value, replacement.value, only));
  const goTo = (index: number, focusEditor: boolean): void => {
    const match = matches[index];
    if (!diagram || !match) return;
    const code = diagram.store.shapes.get(match.shape)?.code ?? "";
    const { line: endLine, column: endColumn } = positionAt(code, match.end);
    current.value = index;
    app.navigation.reveal(
      diagram,
      match.shape,
      focusEditor ? { ...positionAt(code, match.start), endLine, endColumn } : undefined,
    );
  };
  const row = (index: number): Row => {
    const { start = 0, end = 0, shape: id = "" } = matches[index] ?? {};
    const shape = diagram?.store.shapes.get(id);
    const code = shape?.code ?? "";
    const { line, column } = positionAt(code, start);
    const content = (
      <>
        <strong class="row-title">
          {shape && titleOf(shape)}:{line}
        </strong>
        <code class="row-detail">
          {code.slice(start - Math.min(column - 1, 30), start).trimStart()}
          <mark>{code.slice(start, Math.min(end, start + 200))}</mark>
          {code.slice(end, end + 160).split("\n")[0]}
        </code>
      </>
    );
    return { content };
  };
  const hint =
    fault ??
    (query.value.text === "" ? "Type to search the code of every shape." : isStale ? "Searching…" : "Nothing matches.");
  return (
    <div class="search-panel">
      <div class="panel-bar">
        <input
          class="input code"
          aria-label="Search for"
          placeholder="Search"
          value={query.value.text}
          spellcheck={false}
          onInput={(event) => change({ text: event.currentTarget.value })}
        />
        {OPTIONS.map(([option, icon, title]) => (
          <IconButton
            key={option}
            icon={icon}
            title={title}
            pressed={query.value[option]}
            onClick={() => change({ [option]: !query.value[option] })}
          />
        ))}
        <input
          class="input code"
          aria-label="Replace with"
          placeholder="Replace"
          spellcheck={false}
          onInput={(event) => Object.assign(replacement, { value: event.currentTarget.value })}
        />
        <IconButton
          icon="replace"
          title="Replace this match"
          disabled={isStale || matches.length === 0}
          onClick={() => replace(matches[current.value] ?? matches[0])}
        />
        <IconButton
          icon="replace-all"
          title="Replace all"
          disabled={isStale || matches.length === 0}
          onClick={() => replace()}
        />
        <span class="muted">
          {matches.length > 0 && `${matches.length}${matches.length === MOST_MATCHES ? "+" : ""} found`}
        </span>
      </div>
      {matches.length === 0 ? (
        <Empty icon="search">{hint}</Empty>
      ) : (
        <RowList
          label="Matches"
          role="listbox"
          count={matches.length}
          current={current.value}
          row={row}
          onMove={(index) => goTo(index, false)}
          onChoose={(index) => goTo(index, true)}
        />
      )}
    </div>
  );
}
