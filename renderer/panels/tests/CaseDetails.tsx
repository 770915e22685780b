import { Fragment, type JSX } from "preact";
import type { ListedCase } from "../../../common/protocol/cases.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";
import { openPath } from "../../actions/files/folders.ts";
import { Icon } from "../../controls/Icon.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { FileAccess, Uses } from "../../state/services.ts";

const LONGEST_VALUE = 2000;
const VERDICTS = { passed: "It ran as it was recorded.", updated: "It has been recorded anew.", failed: undefined };

function shown(value: Snapshot | undefined): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

interface Props {
  readonly app: Uses<FileAccess | "tests" | "navigation">;
  readonly diagram: OpenDiagram;
  readonly listed: ListedCase;
}

/** How one case fared, and what can be done with it. */
export function CaseDetails({ app, diagram, listed: { name, file, fault } }: Props): JSX.Element {
  const { status, difference, changedPrompts = [], error = fault, output } = app.tests.results.value.get(file) ?? {};
  const isBusy = app.tests.waiting.value.length > 0;
  const button = (icon: string, title: string, run: () => unknown, disabled = false): JSX.Element => (
    <button type="button" class="button small" disabled={disabled} onClick={() => app.overlays.attempt(run)}>
      <Icon name={icon} />
      {title}
    </button>
  );
  const step = difference?.step ?? changedPrompts[0]?.step;
  return (
    <section class="tests-details" aria-label="Case">
      <div class="button-row">
        {button("play", "Run", () => app.tests.run([name]), isBusy)}
        {status === "failed" && difference && button("check", "Update", () => app.tests.run([name], true), isBusy)}
        {step !== undefined && button("target", "Show step", () => app.navigation.reveal(diagram, step))}
        {button("go-to-file", "Open file", () => openPath(app, file))}
      </div>
      {status && VERDICTS[status] && <p class="muted">{VERDICTS[status]}</p>}
      {error && <p class="error">{error}</p>}
      {difference && (
        <>
          <p>
            {difference.message}, at <code>{difference.field}</code>
          </p>
          <dl class="tests-values">
            <dt>{status === "updated" ? "Before" : "Expected"}</dt>
            <dd class="expected">{shown(difference.expected)}</dd>
            <dt>{status === "updated" ? "Now" : "Actual"}</dt>
            <dd class={status}>{shown(difference.actual)}</dd>
          </dl>
        </>
      )}
      {changedPrompts.map((changed) => (
        <Fragment key={changed.step}>
          <p class="warning">{changed.message}.</p>
          <dl class="tests-values">
            <dt>Recorded</dt>
            <dd>{shown(changed.recorded)}</dd>
            <dt>Now</dt>
            <dd>{shown(changed.current)}</dd>
          </dl>
        </Fragment>
      ))}
      {output?.trim() && <pre>{output.trimEnd()}</pre>}
    </section>
  );
}
