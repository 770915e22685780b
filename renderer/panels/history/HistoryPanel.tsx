import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import type { FailedRun, HistorySummary } from "../../../common/trace/history.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { DEBUG } from "../../commands/menus/debug.ts";
import { HISTORY } from "../../commands/menus/history.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { baseName } from "../../state/paths.ts";
import { formatCount } from "../../state/run/heat.ts";
import type { Uses } from "../../state/services.ts";
import { MomentDetails } from "../debug/TracePanel.tsx";
import { StepTable } from "./StepTable.tsx";

type Needs = Uses<"history" | "debugging" | "navigation" | "commands" | "dock">;

const PERIODS = { Hour: 1, Day: 24, Week: 168, All: Infinity };

function timeOf(time: number | string): string {
  return new Date(time).toLocaleString(undefined, {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  });
}

function failedRow({ workflow, label, message, start }: FailedRun): Row {
  const content = (
    <>
      <Icon name="error" class="failed" />
      <span class="row-title">{label ?? workflow}</span> <span class="row-detail">{message}</span>{" "}
      <span class="muted history-time">{timeOf(start)}</span>
    </>
  );
  return { content };
}

function overviewRow({ stats: { runs, failures }, failed }: HistorySummary): Row {
  const listed = failed.length < failures ? `, of which the latest ${formatCount(failed.length)} are listed` : "";
  const content = (
    <>
      <Icon name="flame" class="muted" />
      <strong class="row-title">All runs</strong>{" "}
      <span class="row-detail">
        {formatCount(failures)} of {formatCount(runs)} failed{listed}
      </span>
    </>
  );
  return { content };
}

function ChosenRun({ app }: { app: Needs }): JSX.Element {
  const { moment, kept } = app.debugging;
  const fault = app.history.fault.value;
  if (fault || !moment || !kept.value) return <Empty icon={fault ? "warning" : "sync"}>{fault ?? "Reading…"}</Empty>;
  return (
    <div class="history-run">
      <div class="debug-bar">
        <button
          type="button"
          class="button small"
          title="Go through it step by step"
          onClick={() => app.dock.focus("trace")}
        >
          <Icon name="debug-step-over" />
          <span class="button-title">Replay</span>
        </button>
        <CommandButton app={app} command={DEBUG.runAgain} look="small" />
        <CommandButton app={app} command={DEBUG.saveCase} look="small" />
      </div>
      <MomentDetails app={app} moment={moment} />
    </div>
  );
}

function Runs({ app, diagram, summary }: { app: Needs; diagram: OpenDiagram; summary: HistorySummary }): JSX.Element {
  const { history } = app;
  const [{ failed, stats }, chosen] = [summary, history.chosen.value];
  const choose = (index: number): void => void history.choose(failed[index - 1]);
  const row = (index: number): Row => {
    const run = failed[index - 1];
    return run ? failedRow(run) : overviewRow(summary);
  };
  return (
    <div class="tests-body history-body">
      <RowList
        label="Failed runs"
        role="listbox"
        count={failed.length + 1}
        current={chosen ? failed.indexOf(chosen) + 1 : 0}
        row={row}
        onMove={choose}
        onChoose={choose}
      />
      {chosen ? <ChosenRun app={app} /> : <StepTable app={app} diagram={diagram} stats={stats} />}
    </div>
  );
}

function noteOn({ stats: { from, to, steps, unreadable } }: HistorySummary, diagram: OpenDiagram): string {
  const isForeign = steps.length > 0 && !steps.some(({ step }) => diagram.store.shapes.has(step));
  const notes = [
    isForeign && `None of these steps is in ${diagram.name.value}`,
    from && to && `${timeOf(from)} to ${timeOf(to)}`,
    unreadable > 0 && plural(unreadable, "unreadable line"),
  ];
  return notes.filter(Boolean).join(" · ");
}

/** What a served diagram has done: its steps' figures, and its failed runs. */
export function HistoryPanel({ app }: { app: Needs }): JSX.Element {
  const { history } = app;
  const [source, summary, fault] = [history.source.value, history.summary.value, history.fault.value];
  const body = (): JSX.Element => {
    if (source && summary?.stats.runs) return <Runs app={app} diagram={source.diagram} summary={summary} />;
    if (source && !summary) return <Empty icon={fault ? "warning" : "sync"}>{fault ?? "Reading…"}</Empty>;
    if (source && history.hours.value < Infinity) return <Empty icon="history">No runs in that time.</Empty>;
    return (
      <Empty icon="history">
        {source && "This folder holds no runs. "}Serve a diagram with <code>--history DIR</code>, then open that folder
        here.
      </Empty>
    );
  };
  return (
    <div class="tests-panel">
      <div class="panel-bar">
        <CommandButton app={app} command={HISTORY.open} look="small" />
        {source && (
          <>
            <CommandButton app={app} command={HISTORY.refresh} />
            <strong title={source.folder}>{baseName(source.folder)}</strong>
            <span class="history-note muted">{summary && noteOn(summary, source.diagram)}</span>
            <fieldset class="segments" aria-label="How far back">
              {Object.entries(PERIODS).map(([title, hours]) => (
                <button
                  key={title}
                  type="button"
                  aria-pressed={hours === history.hours.value}
                  onClick={() => void history.refresh(hours)}
                >
                  {title}
                </button>
              ))}
            </fieldset>
          </>
        )}
      </div>
      {body()}
    </div>
  );
}
