import type { JSX } from "preact";
import type { HistoryStats } from "../../../common/trace/history.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { MEASURES } from "../../state/run/heat.ts";
import type { Uses } from "../../state/services.ts";

interface Props {
  readonly app: Uses<"history" | "navigation">;
  readonly diagram: OpenDiagram;
  readonly stats: HistoryStats;
}

/** Each step's figures. The column that is pressed sorts them, and colours the canvas. */
export function StepTable({ app: { history, navigation }, diagram, stats }: Props): JSX.Element {
  const chosen = history.measure.value;
  const measures = Object.values(MEASURES).filter(
    (measure) => measure !== MEASURES.tokens || stats.steps.some(measure.of),
  );
  const steps = stats.steps.toSorted((a, b) => chosen.of(b) - chosen.of(a));
  return (
    <div class="history-steps">
      <table aria-label="Steps">
        <thead>
          <tr>
            <th scope="col">Step</th>
            {measures.map((measure) => (
              <th key={measure.title} scope="col" aria-sort={measure === chosen ? "descending" : undefined}>
                <button
                  type="button"
                  title="Sort by this, and show it on the canvas"
                  onClick={() => {
                    history.measure.value = measure;
                  }}
                >
                  {measure.title}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {steps.map((step) => (
            <tr key={step.step}>
              <th scope="row" title={`${step.label}, in ${step.workflow}`}>
                {diagram.store.shapes.has(step.step) ? (
                  <button type="button" class="link" onClick={() => navigation.reveal(diagram, step.step)}>
                    {step.label}
                  </button>
                ) : (
                  step.label
                )}
                {stats.workflows.length > 1 && <span class="muted"> {step.workflow}</span>}
              </th>
              {measures.map((measure) => (
                <td key={measure.title} class={measure.of(step) === 0 ? "muted" : ""}>
                  {measure.format(measure.of(step))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
