import type { JSX } from "preact";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { fixesOf } from "../../common/diagnostic.ts";
import { titleOf } from "../../common/text.ts";
import { Empty } from "../controls/Empty.tsx";
import { Icon } from "../controls/Icon.tsx";
import type { App } from "../state/app.ts";
import { runFix } from "../state/fixing.ts";
import type { OpenDiagram } from "../state/open-diagram.ts";

const MOST_SHOWN = 200;
const SEVERITIES = ["error", "warning", "hint"];

function Problem({ app, diagram, problem }: { app: App; diagram: OpenDiagram; problem: Diagnostic }): JSX.Element {
  const { severity, message, help, code, line, column } = problem;
  const shape = problem.shape === undefined ? undefined : diagram.store.shapes.get(problem.shape);
  const place = `${shape ? titleOf(shape) : diagram.name.value}${line ? `:${line}:${column}` : ""}`;
  return (
    <li>
      <button type="button" class="problem" onClick={() => app.attempt(() => app.revealProblem(diagram, problem))}>
        <Icon name={severity === "hint" ? "lightbulb" : severity} class={severity} />
        <span>
          <span class="visually-hidden">{severity} </span>
          <strong>{place}</strong> {message}{" "}
          <span class="muted">
            {help} ({code})
          </span>
        </span>
      </button>
      {fixesOf(problem).map((fix) => (
        <button
          key={fix.title}
          type="button"
          class="button small"
          onClick={() => app.attempt(() => runFix(app, diagram, fix))}
        >
          <Icon name="lightbulb" />
          {fix.title}
        </button>
      ))}
    </li>
  );
}

export function Problems({ app }: { app: App }): JSX.Element {
  const diagram = app.active.value;
  if (!diagram) return <Empty icon="checklist">A diagram's problems are listed here as you work.</Empty>;
  const problems = diagram.diagnostics.value.toSorted(
    (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity),
  );
  if (problems.length === 0)
    return diagram.checked.value ? (
      <Empty icon="pass">No problems. Press F5 to build and run.</Empty>
    ) : (
      <Empty icon="sync">Checking…</Empty>
    );
  return (
    <ul class="problems" aria-label="Problems">
      {problems.slice(0, MOST_SHOWN).map((problem, index) => (
        <Problem key={index} app={app} diagram={diagram} problem={problem} />
      ))}
      {problems.length > MOST_SHOWN && <li class="muted">and {problems.length - MOST_SHOWN} more</li>}
    </ul>
  );
}
