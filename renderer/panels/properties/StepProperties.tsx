import type { JSX } from "preact";
import { workflowName } from "../../../common/diagram/meaning.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import type { ShapePatch } from "../../../common/edit/shapes.ts";
import { patched, setStart, updateShape } from "../../../common/edit/shapes.ts";
import { shapeItems } from "../../actions/shape-picks.ts";
import { ChoiceField, PickField, SwitchField, TextField } from "../../controls/fields.tsx";
import { NumberField } from "../../controls/NumberField.tsx";
import { pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";
import { ModelProperties } from "./ModelProperties.tsx";

interface StepProps {
  readonly app: Uses<"overlays">;
  readonly diagram: OpenDiagram;
  readonly shape: Shape;
}

const BACKOFFS = [
  { value: undefined, title: "Fixed" },
  { value: "exponential", title: "Doubling" },
] as const;

/** Changes a shape; typing in one field is one step to undo. */
function shapeSetter(diagram: OpenDiagram, id: string): (patch: ShapePatch) => undefined {
  return (patch) => {
    diagram.edit((store) => updateShape(store, id, patch), `${Object.keys(patch)} ${id}`);
  };
}

function CalledWorkflow({ app, diagram, shape }: StepProps): JSX.Element {
  const choose = async (): Promise<void> => {
    const chosen = await pick(
      app,
      "Workflow to call",
      shapeItems(diagram, ({ kind }) => kind === "workflow"),
    );
    if (chosen) shapeSetter(diagram, shape.id)({ workflow: workflowName(diagram.store.shape(chosen.value)) });
  };
  return <PickField label="Calls" value={shape.workflow ?? "Choose a workflow"} onClick={choose} />;
}

function StepOptions({ diagram, shape }: StepProps): JSX.Element {
  const { retry, timeoutMs, forEach, concurrency, into } = shape;
  const set = shapeSetter(diagram, shape.id);
  return (
    <>
      <NumberField
        label="Attempts"
        placeholder="1"
        value={retry?.attempts}
        onChange={(attempts = 1) => set({ retry: attempts > 1 || retry?.delayMs ? { ...retry, attempts } : undefined })}
      />
      {retry && (
        <NumberField
          label="Wait (ms)"
          placeholder="0"
          least={0}
          value={retry.delayMs}
          onChange={(delayMs) => set({ retry: patched(retry, { delayMs }) })}
        />
      )}
      {retry?.delayMs ? (
        <ChoiceField<"exponential" | undefined>
          label="Backoff"
          choices={BACKOFFS}
          value={retry.backoff === "exponential" ? retry.backoff : undefined}
          onChange={(backoff) => set({ retry: patched(retry, { backoff }) })}
        />
      ) : null}
      <NumberField
        label="Timeout (ms)"
        placeholder="none"
        value={timeoutMs}
        onChange={(value) => set({ timeoutMs: value })}
      />
      <TextField
        label="For each"
        code
        placeholder="packet.items"
        value={forEach ?? ""}
        onInput={(text) => set({ forEach: text.trim() || undefined })}
      />
      {forEach !== undefined && (
        <NumberField
          label="At once"
          placeholder="1"
          value={concurrency}
          onChange={(value) => set({ concurrency: value })}
        />
      )}
      <TextField
        label="Result into"
        code
        placeholder="a field"
        value={into ?? ""}
        onInput={(text) => set({ into: text.trim() || undefined })}
      />
    </>
  );
}

export function StepProperties(props: StepProps): JSX.Element | null {
  const { diagram, shape } = props;
  if (shape.kind === "end") return null;
  return (
    <>
      {shape.kind === "call" && <CalledWorkflow {...props} />}
      {shape.kind === "llm" && <ModelProperties app={props.app} shape={shape} set={shapeSetter(diagram, shape.id)} />}
      <SwitchField
        label="First step"
        value={shape.start === true}
        onChange={(start) => diagram.edit((store) => setStart(store, shape.id, start))}
      />
      <StepOptions {...props} />
    </>
  );
}
