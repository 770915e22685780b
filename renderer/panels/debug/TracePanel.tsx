import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import { traceNames } from "../../../common/diagram/meaning.ts";
import { summaryOf } from "../../../common/trace/changes.ts";
import type { Moment } from "../../../common/trace/progress.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";
import { tagOf } from "../../../common/trace/snapshot.ts";
import { formatDuration } from "../../../common/trace/stats.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { DEBUG } from "../../commands/menus/debug.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import type { Row } from "../../controls/RowList.tsx";
import { RowList } from "../../controls/RowList.tsx";
import { findLinks } from "../../state/run/output-links.ts";
import type { Uses } from "../../state/services.ts";
import { ModelDetails, tokensOf } from "./ModelDetails.tsx";
import { ValueLines } from "./ValueLines.tsx";

const STATUS_ICONS = { running: "circle-large-outline", succeeded: "pass", failed: "error" };

function rowOf({ run, step, depth }: Moment): Row {
  const span = step ?? run;
  const notes = [
    !step && `#${run.run} at ${new Date(run.start).toLocaleTimeString()}`,
    !step && run.droppedSteps > 0 && `${plural(run.droppedSteps, "step")} dropped`,
    step && step.attempts > 1 && plural(step.attempts, "attempt"),
    step?.model?.requests && tokensOf(step.model),
    span.error !== undefined && summaryOf(span.error).split("\n")[0],
  ];
  const content = (
    <>
      <Icon name={STATUS_ICONS[span.status]} class={span.status === "running" ? "info" : span.status} />
      {step ? <span class="row-title">{step.label}</span> : <strong class="row-title">{run.workflow}</strong>}
      <span class="visually-hidden">{span.status}</span>
      <span class="row-detail">{notes.filter(Boolean).join(" · ")}</span>
      <span class="muted duration">{span.durationMs !== undefined && formatDuration(span.durationMs)}</span>
    </>
  );
  return { level: depth + 1, content };
}

function Thrown({ app, error }: { app: Uses<"debugging">; error: Snapshot }): JSX.Element {
  const { diagram } = app.debugging;
  if (tagOf(error)?.$type !== "Error") return <ValueLines name="threw" value={error} />;
  const ids = new Map([...(diagram ? traceNames(diagram.store) : [])].map(([id, name]) => [name, id]));
  return (
    <p class="thrown code error selectable">
      {findLinks(summaryOf(error), (name) => ids.get(name)).map((piece, index) =>
        piece.type === "shape" ? (
          <button key={index} type="button" class="link" onClick={() => app.debugging.reveal(piece.id, piece.line)}>
            {piece.text}
          </button>
        ) : (
          piece.text
        ),
      )}
    </p>
  );
}

export function MomentDetails({ app, moment: { run, step } }: { app: Uses<"debugging">; moment: Moment }): JSX.Element {
  const { input, output = input, error } = step ?? run;
  return (
    <section class="trace-details" aria-label="Recorded packet">
      {error !== undefined && <Thrown app={app} error={error} />}
      {step?.model && <ModelDetails record={{ ...step.model }} />}
      <ValueLines name="packet" value={output} before={input} />
      {step?.value !== undefined && <ValueLines name="returned" value={step.value} />}
      {step?.failures.map((failure, index) => (
        <p key={index} class="code warning selectable">
          An attempt failed: {summaryOf(failure).split("\n")[0]}
        </p>
      ))}
    </section>
  );
}

export function TracePanel({ app }: { app: Uses<"documents" | "debugging" | "commands"> }): JSX.Element {
  const { debugging } = app;
  const [moments, index, { moment, log }] = [debugging.moments.value, debugging.index.value, debugging];
  const choose = (at: number): void => {
    const chosen = moments[at];
    debugging.pick(at);
    if (chosen) debugging.reveal((chosen.step ?? chosen.run).shape);
  };
  return (
    <div class="debug-panel">
      <div class="debug-bar">
        <CommandButton app={app} command={DEBUG.runWorkflow} look="small" />
        <CommandButton app={app} command={DEBUG.runAgain} look="small" />
        <CommandButton app={app} command={DEBUG.saveCase} look="small" />
        {moment && (
          <input
            type="range"
            class="scrubber"
            aria-label="Position in the trace"
            aria-valuetext={moment.step?.label ?? moment.run.workflow}
            max={moments.length - 1}
            value={index}
            onInput={({ currentTarget }) => debugging.pick(currentTarget.valueAsNumber)}
          />
        )}
        {moment && debugging.diagram !== app.documents.active.value && (
          <span class="muted row-title">From {debugging.diagram?.name.value}</span>
        )}
        {debugging.kept.value && <span class="muted">From the history</span>}
        {log.droppedRuns > 0 && <span class="muted">{plural(log.droppedRuns, "run")} dropped</span>}
        {debugging.picked.value && (
          <IconButton icon="fold-down" title="Follow the latest" onClick={() => debugging.pick(-1)} />
        )}
        {moment && <CommandButton app={app} command={DEBUG.clearTrace} />}
      </div>
      {moment ? (
        <div class="trace-body">
          <RowList
            label="Trace"
            role="tree"
            count={moments.length}
            current={index}
            row={(at) => rowOf(moments[at] ?? moment)}
            onMove={(at) => debugging.pick(at)}
            onChoose={choose}
          />
          <MomentDetails app={app} moment={{ ...moment }} />
        </div>
      ) : (
        <Empty icon="pulse">Press Debug (F6), and each run of a workflow is listed here, step by step.</Empty>
      )}
    </div>
  );
}
