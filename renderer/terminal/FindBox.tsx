import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../controls/Icon.tsx";
import type { Screen } from "./screen.ts";

function countOf(screen: Screen): string {
  const { resultIndex = -1, resultCount = 0 } = screen.matches.value ?? {};
  if (resultCount === 0) return "No matches";
  return resultIndex < 0 ? `${resultCount}+` : `${resultIndex + 1} of ${resultCount}`;
}

/** A button that opens into a search of a terminal. */
export function FindBox({ screen, label }: { screen: Screen; label: string }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const isOpen = screen.isFinding.value;
  useLayoutEffect(() => {
    screen.onFind = (): void => {
      field.current?.focus();
      field.current?.select();
    };
    if (isOpen) screen.onFind();
  }, [isOpen]);
  if (!isOpen) return <IconButton icon="search" title={label} onClick={() => screen.startFinding()} />;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (event.key === "Escape") screen.stopFinding();
    else screen.find(event.shiftKey ? "previous" : "next");
  };
  return (
    <div class="terminal-find">
      <span class="muted" role="status" aria-label="Matches">
        {screen.sought.value && countOf(screen)}
      </span>
      <input
        ref={field}
        class="input"
        aria-label={label}
        placeholder="Find"
        spellcheck={false}
        value={screen.sought.value}
        onInput={({ currentTarget }) => {
          screen.sought.value = currentTarget.value;
          screen.find("typed");
        }}
        onKeyDown={onKeyDown}
      />
      <IconButton icon="arrow-up" title="Previous match" onClick={() => screen.find("previous")} />
      <IconButton icon="arrow-down" title="Next match" onClick={() => screen.find("next")} />
      <IconButton icon="close" title="Close the search" onClick={() => screen.stopFinding()} />
    </div>
  );
}
