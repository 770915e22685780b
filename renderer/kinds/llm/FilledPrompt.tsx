import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { ModelShape } from "../../../common/kinds/llm/kind.ts";
import type { FilledPart, PromptPreview, SeenPacket } from "../../../common/protocol/models.ts";
import { PickField } from "../../controls/fields.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { FormProps } from "../form.ts";

const MOST_VISITS = 50;
const HINTS = { text: undefined, value: "From the packet", unknown: "Only a run has this value" };

function Filled({ parts, class: look }: { parts: readonly FilledPart[]; class?: string }): JSX.Element {
  return (
    <p class={look}>
      {parts.map(({ is, text }, index) => (
        <span key={index} class={`filled-${is}`} title={HINTS[is]}>
          {text}
        </span>
      ))}
    </p>
  );
}

/** The step's templates as they stand, filled in from a packet that it has had in the trace or in a case. */
export function FilledPrompt({ app, diagram, shape }: FormProps<ModelShape>): JSX.Element {
  const inCases = useSignal<readonly SeenPacket[]>([]);
  const wanted = useSignal<string | undefined>(undefined);
  const preview = useSignal<PromptPreview | null>(null);
  const moments = app.debugging.moments.value;
  const inTrace = useMemo((): SeenPacket[] => {
    const runs = app.debugging.diagram === diagram ? app.debugging.log.runs : [];
    const visits = runs.flatMap(({ run, steps }) =>
      steps
        .filter((step) => step.shape === shape.id)
        .map(({ visit, input }) => ({ source: `Trace: run ${run}, step ${visit}`, packet: input })),
    );
    return visits.slice(-MOST_VISITS).reverse();
  }, [moments]);
  const readCases = async (): Promise<readonly SeenPacket[]> => {
    inCases.value = await app.host.packetsInCases(diagram.id, shape.id).catch(() => []);
    return inCases.value;
  };
  useEffect(() => void readCases(), []);

  const all = [...inTrace, ...inCases.value];
  const seen = all.find(({ source }) => source === wanted.value) ?? all[0];
  useEffect(() => {
    let isWanted = true;
    if (seen)
      void app.host
        .previewPrompt(diagram.id, shape.id, seen.packet)
        .catch(() => null)
        .then((filled) => isWanted && Object.assign(preview, { value: filled }));
    return (): void => {
      isWanted = false;
    };
  }, [seen?.packet, shape]);
  if (!seen) return <p class="muted">After a Debug run, or with a saved case, the filled-in prompt appears here.</p>;

  const choose = async (): Promise<void> => {
    const items = readCases().then((saved) =>
      [...inTrace, ...saved].map(({ source, packet }) => ({
        value: source,
        title: source,
        detail: JSON.stringify(packet).slice(0, 80),
      })),
    );
    wanted.value = (await pick(app, "Packet to fill the prompt from", items))?.value ?? wanted.value;
  };
  return (
    <>
      <PickField label="Prompt for" value={seen.source} onClick={choose} />
      {preview.value && (
        <section class="filled-prompt selectable" aria-label="Filled-in prompt">
          {preview.value.system.length > 0 && <Filled parts={preview.value.system} class="muted" />}
          <Filled parts={preview.value.prompt} />
        </section>
      )}
    </>
  );
}
