import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Coverage, ListedCase } from "../../../common/protocol/cases.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { TESTS } from "../../commands/menus/tests.ts";
import { Empty } from "../../controls/Empty.tsx";
import { Icon, IconButton } from "../../controls/Icon.tsx";
import { type Row, RowList } from "../../controls/RowList.tsx";
import type { FileAccess, Uses } from "../../state/services.ts";
import { CaseDetails } from "./CaseDetails.tsx";
import { Uncovered } from "./Uncovered.tsx";

/** An icon and its class for each state of a case. */
const LOOKS = {
  "not run": ["circle-large-outline", "muted"],
  waiting: ["history", "muted"],
  running: ["sync", "running"],
  passed: ["pass", "succeeded"],
  "passed, with a changed prompt": ["pass", "warning"],
  updated: ["edit", "running"],
  failed: ["error", "error"],
  unreadable: ["warning", "warning"],
} as const;

function stateOf({ tests }: Uses<"tests">, { file, fault }: ListedCase): keyof typeof LOOKS {
  const place = tests.waiting.value.indexOf(file);
  if (place >= 0) return place === 0 ? "running" : "waiting";
  const result = tests.results.value.get(file);
  if (result?.status === "passed" && result.changedPrompts) return "passed, with a changed prompt";
  return result?.status ?? (fault ? "unreadable" : "not run");
}

function summaryOf({ tests }: Uses<"tests">): string {
  if (tests.waiting.value.length > 0) return "Running…";
  const counts = (["passed", "updated", "failed"] as const).map((status) => [tests.withStatus(status).length, status]);
  return counts.flatMap(([count, status]) => (count ? `${count} ${status}` : [])).join(", ");
}

function describeCoverage({ steps, routes, missedSteps, missedRoutes }: Coverage): string {
  return `${steps - missedSteps.length} of ${steps} steps, ${routes - missedRoutes.length} of ${routes} routes`;
}

/** A diagram's saved cases, and what they leave untried. */
export function TestsPanel({ app }: { app: Uses<FileAccess | "tests" | "navigation" | "commands"> }): JSX.Element {
  const { tests } = app;
  const chosen = useSignal<string | undefined>(undefined);
  const [diagram, list] = [tests.diagram.value, tests.list.value];
  if (!diagram) return <Empty icon="beaker">Open a diagram to see its test cases.</Empty>;
  if (!list && diagram.path.value !== undefined) return <Empty icon="sync">{tests.fault.value ?? "Reading…"}</Empty>;
  if (!list?.cases.length)
    return (
      <Empty icon="beaker">No cases yet. Debug a workflow, then choose Save as test case in the Trace panel.</Empty>
    );

  const { cases, coverage } = list;
  // Until the user chooses, the first failure is shown, or else the coverage, which has the last row.
  const wanted = chosen.value ?? tests.withStatus("failed")[0]?.file ?? tests.withStatus("updated")[0]?.file;
  const listed = cases.find(({ file }) => file === wanted);
  const choose = (index: number): void => {
    chosen.value = cases[index]?.file ?? "";
  };
  const row = (index: number): Row => {
    const each = cases[index];
    const state = each && stateOf(app, each);
    const [icon, tint] = state ? LOOKS[state] : ["pie-chart", "muted"];
    const content = (
      <>
        <Icon name={icon} class={tint} />
        <span class="row-title">{each?.name ?? "Coverage"}</span> <span class="visually-hidden">{state} </span>
        <span class="row-detail">
          {each ? each.about : `${coverage.missedSteps.length + coverage.missedRoutes.length} not covered`}
        </span>
      </>
    );
    return { content };
  };
  const toggleMarks = (): void => {
    tests.marksCanvas.value = !tests.marksCanvas.value;
  };
  return (
    <div class="tests-panel">
      <div class="panel-bar">
        <CommandButton app={app} command={TESTS.runAll} look="small" />
        <CommandButton app={app} command={TESTS.stop} />
        <CommandButton app={app} command={TESTS.updateFailed} />
        <span role="status" aria-label="Results" class={tests.withStatus("failed").length > 0 ? "error" : ""}>
          {summaryOf(app)}
        </span>
        <span class="tests-coverage muted">Covered: {describeCoverage(coverage)}</span>
        <IconButton
          icon="eye"
          title="Mark on the canvas what no case covers"
          pressed={tests.marksCanvas.value}
          onClick={toggleMarks}
        />
      </div>
      <div class="tests-body">
        <RowList
          label="Cases"
          role="listbox"
          count={cases.length + 1}
          current={listed ? cases.indexOf(listed) : cases.length}
          row={row}
          onMove={choose}
          onChoose={choose}
        />
        {listed ? (
          <CaseDetails app={app} diagram={diagram} listed={listed} />
        ) : (
          <Uncovered app={app} diagram={diagram} coverage={coverage} />
        )}
      </div>
    </div>
  );
}
