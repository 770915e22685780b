import type { JSX } from "preact";
import { titleOf } from "../../../common/base/text.ts";
import type { Breakpoint } from "../../../common/protocol/debug.ts";
import { CommandButton } from "../../commands/CommandButton.tsx";
import { RESUME } from "../../commands/menus/debug.ts";
import { Empty } from "../../controls/Empty.tsx";
import { PacketField } from "../../controls/PacketField.tsx";
import type { Uses } from "../../state/services.ts";
import { ValueLines } from "./ValueLines.tsx";

function PacketEditor({ app: { debugging } }: { app: Uses<"debugging"> }): JSX.Element {
  const apply = (): void => void debugging.applyPacket();
  return (
    <section>
      <h3>
        Packet
        <button
          type="button"
          class="button small primary"
          title="Apply (Ctrl+Enter)"
          disabled={!debugging.isPacketEdited.value}
          onClick={apply}
        >
          Apply
        </button>
      </h3>
      <PacketField text={debugging.packetText} fault={debugging.packetFault} submit={apply} />
    </section>
  );
}

export function DebugPanel({ app }: { app: Uses<"runner" | "debugging" | "commands"> }): JSX.Element {
  const pause = app.debugging.pause.value;
  const placeOf = ({ shape: id, line }: Breakpoint): string => {
    const shape = app.runner.diagram?.store.shapes.get(id);
    return `${shape ? titleOf(shape) : id}${line === undefined ? "" : `:${line}`}`;
  };

  const variables = Object.entries(pause?.variables ?? {});
  return (
    <div class="debug-panel">
      <div class="debug-bar">
        {RESUME.map((command) => (
          <CommandButton key={command.id} app={app} command={command} />
        ))}
        <strong role="status" aria-label="Debugger">
          {pause && `Paused ${pause.line === undefined ? "before" : "at"} ${placeOf(pause)}`}
        </strong>
      </div>
      {!pause && (
        <Empty icon="debug-alt">
          Press F9 on a step, or click left of a line number. Then Debug (F6) pauses there.
        </Empty>
      )}
      {pause && (
        <div class="debug-details">
          {pause.packet !== undefined && <PacketEditor app={app} />}
          {variables.length > 0 && (
            <section aria-label="Variables">
              <h3>Variables</h3>
              {variables.map(([name, value]) => (
                <ValueLines key={name} name={name} value={value} />
              ))}
            </section>
          )}
          {pause.stack.length > 0 && (
            <section aria-label="Call stack">
              <h3>Call stack</h3>
              {pause.stack.map((frame, index) => (
                <p key={index}>
                  <button type="button" class="link" onClick={() => app.debugging.reveal(frame.shape, frame.line)}>
                    {placeOf(frame)}
                  </button>{" "}
                  <span class="muted code">{frame.name}</span>
                </p>
              ))}
            </section>
          )}
        </div>
      )}
    </div>
  );
}
