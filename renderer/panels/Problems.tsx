import type { JSX } from "preact";
import type { Diagnostic } from "../../common/base/diagnostic.ts";
import { type Fix, fixesOf, hasOnlyTypeErrors } from "../../common/base/diagnostic.ts";
import { titleOf } from "../../common/base/text.ts";
import { compareText } from "../../common/diagram/model.ts";
import { revealProblem, runFix } from "../actions/problems.ts";
import { Empty } from "../controls/Empty.tsx";
import { Icon } from "../controls/Icon.tsx";
import type { OpenDiagram } from "../state/documents/open-diagram.ts";
import { partsOf } from "../state/documents/problem-text.ts";
import type { FileAccess, Uses } from "../state/services.ts";

const MOST_SHOWN = 200;
const SEVERITIES = ["error", "warning", "hint"];

function Worded({ problem, text }: { problem: Diagnostic; text: string }): JSX.Element {
  return (
    <>
      {partsOf(problem, text).map((part, index) =>
        part.type === "plain" ? (
          part.text
        ) : part.type === "code" ? (
          <code key={index}>{part.text}</code>
        ) : (
          <span key={index} class="field-name" title="In Properties">
            {part.text}
          </span>
        ),
      )}
    </>
  );
}

/** The message, after its place. One that names its shape, and has no line to add, shows the name only there. */
function Headline({ problem, title }: { problem: Diagnostic; title: string }): JSX.Element {
  const { message, line, column } = problem;
  const named = line ? -1 : message.indexOf(`"${title}"`);
  if (named < 0)
    return (
      <>
        <strong>{line ? `${title}:${line}:${column}` : title}</strong> <Worded problem={problem} text={message} />
      </>
    );
  return (
    <>
      <Worded problem={problem} text={message.slice(0, named)} />
      <strong>"{title}"</strong>
      <Worded problem={problem} text={message.slice(named + title.length + 2)} />
    </>
  );
}

function Problem({
  app,
  diagram,
  problem,
  fixes,
}: {
  app: Uses<FileAccess | "navigation" | "packages">;
  diagram: OpenDiagram;
  problem: Diagnostic;
  fixes: readonly Fix[];
}): JSX.Element {
  const { severity, help = "", code } = problem;
  const shape = problem.shape === undefined ? undefined : diagram.store.shapes.get(problem.shape);
  return (
    <li>
      <button
        type="button"
        class="problem"
        onClick={() => app.overlays.attempt(() => revealProblem(app, diagram, problem))}
      >
        <Icon name={severity === "hint" ? "lightbulb" : severity} class={severity} />
        <span>
          <span class="visually-hidden">{severity} </span>
          <Headline problem={problem} title={shape ? titleOf(shape) : diagram.name.value} />{" "}
          <span class="muted">
            <Worded problem={problem} text={help} /> ({code})
          </span>
        </span>
      </button>
      {fixes.map((fix) => (
        <button
          key={fix.title}
          type="button"
          class="button small"
          onClick={() => app.overlays.attempt(() => runFix(app, diagram, fix))}
        >
          <Icon name="lightbulb" />
          {fix.title}
        </button>
      ))}
    </li>
  );
}

export function Problems({ app }: { app: Uses<FileAccess | "navigation" | "packages" | "runner"> }): JSX.Element {
  const diagram = app.documents.active.value;
  if (!diagram) return <Empty icon="checklist">A diagram's problems are listed here as you work.</Empty>;
  const problems = diagram.diagnostics.value.toSorted(
    (a, b) =>
      SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
      compareText(a.shape ?? "", b.shape ?? "") ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
  if (problems.length === 0)
    return diagram.checked.value ? (
      <Empty icon="pass">No problems. Press F5 to build and run.</Empty>
    ) : (
      <Empty icon="sync">Checking…</Empty>
    );
  // A fix that cures several problems is offered at the first.
  const offered = new Set<string>();
  const isNew = (fix: Fix): boolean => offered.size < offered.add(JSON.stringify(fix)).size;
  const wasRefused = app.runner.refused.value?.diagram === diagram && hasOnlyTypeErrors(problems);
  return (
    <>
      {wasRefused && (
        <div class="banner">
          <Icon name="warning" />
          <span>Only type errors kept the program from starting.</span>
          <button
            type="button"
            class="button small"
            onClick={() => app.overlays.attempt(() => app.runner.startAnyway(diagram))}
          >
            <Icon name="play" />
            Run anyway
          </button>
        </div>
      )}
      <ul class="problems" aria-label="Problems">
        {problems.slice(0, MOST_SHOWN).map((problem, index) => (
          <Problem key={index} app={app} diagram={diagram} problem={problem} fixes={fixesOf(problem).filter(isNew)} />
        ))}
        {problems.length > MOST_SHOWN && <li class="muted">and {problems.length - MOST_SHOWN} more</li>}
      </ul>
    </>
  );
}

export function countProblems(app: Uses<"documents">): number {
  return app.documents.active.value?.diagnostics.value.filter(({ severity }) => severity !== "hint").length ?? 0;
}
