import type { JSX } from "preact";
import { openPath } from "../../actions/files/folders.ts";
import { Empty } from "../../controls/Empty.tsx";
import type { OpenText } from "../../state/documents/open-text.ts";
import type { FileAccess, Uses } from "../../state/services.ts";
import { MOST_SHOWN, ProblemButton } from "../ProblemButton.tsx";

/** What TypeScript finds in the active file. */
export function TextProblems({ app, open }: { app: Uses<FileAccess>; open: OpenText }): JSX.Element {
  const problems = open.diagnostics.value;
  if (problems === undefined) return <Empty icon="sync">Checking…</Empty>;
  if (problems === null) return <Empty icon="checklist">Only TypeScript and JavaScript files are checked.</Empty>;
  if (problems.length === 0) return <Empty icon="pass">No problems in {open.name}.</Empty>;
  return (
    <ul class="problems" aria-label="Problems">
      {problems
        .toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))
        .slice(0, MOST_SHOWN)
        .map((problem, index) => (
          <li key={index}>
            <ProblemButton
              problem={problem}
              title={open.name}
              onClick={() => app.overlays.attempt(() => openPath(app, open.path, problem))}
            />
          </li>
        ))}
      {problems.length > MOST_SHOWN && <li class="muted">and {problems.length - MOST_SHOWN} more</li>}
    </ul>
  );
}
