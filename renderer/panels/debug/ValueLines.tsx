import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { changedLines } from "../../../common/trace/changes.ts";
import type { Snapshot } from "../../../common/trace/snapshot.ts";

const SIGNS = { added: "+", removed: "−", changed: "~" };

/** A recorded value; with `before`, what has changed is marked. */
export function ValueLines({
  name,
  value,
  before = value,
}: {
  name: string;
  value: Snapshot;
  before?: Snapshot;
}): JSX.Element {
  const lines = useMemo(() => changedLines(name, before, value), [name, before, value]);
  return (
    <div class="value-lines code selectable">
      {lines.map(({ depth, text, change, was }, index) => (
        <div key={index} class={change} style={{ "--depth": depth }} data-sign={change && SIGNS[change]}>
          {text}
          {was !== undefined && <span class="muted"> was {was}</span>}
        </div>
      ))}
    </div>
  );
}
