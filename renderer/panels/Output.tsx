import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { traceNames } from "../../common/text.ts";
import { RUN } from "../commands/run.ts";
import { CommandButton } from "../controls/CommandButton.tsx";
import { Empty } from "../controls/Empty.tsx";
import { Icon } from "../controls/Icon.tsx";
import type { App } from "../state/app.ts";
import type { OutputBlock } from "../state/output-log.ts";
import { findLinks, type Piece } from "./output-links.ts";

function Block({
  app,
  block,
  shapeNamed,
}: {
  app: App;
  block: OutputBlock;
  shapeNamed(name: string): string | undefined;
}): JSX.Element {
  const { diagram } = app.runner;
  const show = (piece: Piece): JSX.Element | string => {
    if (piece.type === "shape")
      return (
        <button
          type="button"
          class="link"
          onClick={() => diagram && app.diagrams.value.includes(diagram) && app.reveal(diagram, piece.id, piece)}
        >
          {piece.text}
        </button>
      );
    return piece.type === "url" ? (
      <a href={piece.text} target="_blank" rel="noreferrer">
        {piece.text}
      </a>
    ) : (
      piece.text
    );
  };
  return useMemo(
    () => (
      <div class="output-block" style={{ "--lines": Math.max(block.lines, 1) }}>
        {block.chunks.map(({ stream, text }, index) => (
          <span key={index} class={`stream-${stream}`}>
            {findLinks(text, shapeNamed).map(show)}
          </span>
        ))}
      </div>
    ),
    [block],
  );
}

function ProgramInput({ app }: { app: App }): JSX.Element | null {
  if (app.runner.status.value.phase !== "running") return null;
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
    const endsInput = event.ctrlKey && event.code === "KeyD";
    if (event.isComposing || (event.key !== "Enter" && !endsInput)) return;
    event.preventDefault();
    app.runner.sendLine(endsInput ? null : event.currentTarget.value);
    event.currentTarget.value = "";
  };
  return (
    <div class="program-input">
      <Icon name="chevron-right" />
      <input
        aria-label="Program input"
        placeholder="Input for the program. Enter sends a line, Ctrl+D ends the input."
        spellcheck={false}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}

export function Output({ app }: { app: App }): JSX.Element {
  const { log, diagram, status } = app.runner;
  const scroller = useRef<HTMLDivElement>(null);
  const followsEnd = useRef(true);
  const blocks = log.blocks.value;
  const shapeNamed = useMemo(() => {
    let ids: Map<string, string> | undefined;
    return (name: string): string | undefined => {
      ids ??= new Map([...(diagram ? traceNames(diagram.store) : [])].map(([id, shown]) => [shown, id]));
      return ids.get(name);
    };
  }, [diagram, status.value]);
  useLayoutEffect(() => {
    if (blocks.length === 0) followsEnd.current = true;
    if (followsEnd.current) scroller.current?.scrollTo(0, scroller.current.scrollHeight);
  });
  const onScroll = (): void => {
    const { scrollTop = 0, scrollHeight = 0, clientHeight = 0 } = scroller.current ?? {};
    if (clientHeight > 0) followsEnd.current = scrollHeight - scrollTop - clientHeight < 40;
  };
  return (
    <div class="output-panel">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div ref={scroller} class="output selectable" role="log" aria-label="Output" tabIndex={0} onScroll={onScroll}>
        {log.trimmed.value && <div class="stream-info">Earlier output has been dropped.</div>}
        {blocks.map((block) => (
          <Block key={block.key} app={app} block={block} shapeNamed={shapeNamed} />
        ))}
      </div>
      {blocks.length === 0 && (
        <Empty icon="terminal">
          {app.runner.isBusy ? status.value.text : "Press Build and run, and the program's output appears here."}
        </Empty>
      )}
      {blocks.length > 0 && (
        <div class="output-actions">
          <CommandButton app={app} command={RUN.clearOutput} />
        </div>
      )}
      <ProgramInput app={app} />
    </div>
  );
}
