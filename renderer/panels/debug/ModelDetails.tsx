import type { JSX } from "preact";
import { plural } from "../../../common/base/text.ts";
import type { ModelPart, ModelRecord } from "../../../common/trace/records.ts";

function Part({ part }: { part: ModelPart }): JSX.Element {
  if (part.kind === "text") return <p>{part.text}</p>;
  if (part.kind === "notice") return <p class="warning">{part.text}</p>;
  if (part.kind === "repair") return <p class="warning">Sent back for repair: {part.problem}</p>;
  const { tool, input, output, failed } = part;
  const shown = typeof output === "string" ? output : JSON.stringify(output);
  return (
    <div class="model-call code">
      <p>
        <strong>{tool}</strong>({JSON.stringify(input)})
      </p>
      <p class={failed ? "error" : "muted"}>{output === undefined ? "…" : `→ ${shown.slice(0, 2000)}`}</p>
    </div>
  );
}

export function tokensOf({ inputTokens, outputTokens }: ModelRecord): string {
  return `${inputTokens} tokens in, ${outputTokens} out`;
}

/** What a model has said and called, as far as it has come. */
export function ModelDetails({ record }: { record: ModelRecord }): JSX.Element {
  return (
    <section class="model-record selectable" aria-label="Model">
      {record.parts.map((part, index) => (
        <Part key={index} part={{ ...part }} />
      ))}
      {record.requests > 0 && (
        <p class="muted">
          {plural(record.requests, "request")} · {tokensOf(record)}
        </p>
      )}
    </section>
  );
}
