import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { LinkFinder, Span } from "./links.ts";
import type { Screen } from "./screen.ts";

export const DROPPED = "Earlier output has been dropped.";

function show({ text, url, open }: Span): JSX.Element | string {
  if (url !== undefined)
    return (
      <a href={url} target="_blank" rel="noreferrer">
        {text}
      </a>
    );
  return open ? (
    <button type="button" class="link" onClick={open}>
      {text}
    </button>
  ) : (
    text
  );
}

function Line({ text, findLinks }: { text: string; findLinks: LinkFinder }): JSX.Element {
  return useMemo(() => <div>{[...findLinks(text).map(show), "\n"]}</div>, [text]);
}

/**
 * A terminal's text as a document, for screen readers, and for reaching links by keyboard. It is seen only while one
 * of those has the focus. xterm's own mode for screen readers has no links, and turns off some ways of typing.
 */
export function Transcript({ screen, label }: { screen: Screen; label: string }): JSX.Element {
  const { lines, changing } = screen.transcript.value;
  const { findLinks } = screen.options;
  const seen = new Map<string, number>();
  // A line keeps its element as others come and go, or it would be read out again.
  const keyOf = (text: string): string => `${seen.set(text, (seen.get(text) ?? 0) + 1).get(text)} ${text}`;
  return (
    <div class="terminal-transcript selectable" role="log" aria-label={label}>
      {screen.isFull.value && <div>{DROPPED}</div>}
      {lines.map((text) => (
        <Line key={keyOf(text)} text={text} findLinks={findLinks} />
      ))}
      <div aria-live="off">{changing && <Line text={changing} findLinks={findLinks} />}</div>
    </div>
  );
}
