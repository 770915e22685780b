import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Uses } from "../../state/services.ts";
import type { ManualPanel } from "./ManualPanel.tsx";

/** The pages and their parser are loaded when first shown, so that the canvas need not wait for them. */
export function LazyManual({ app }: { app: Uses<"overlays" | "navigation"> }): JSX.Element | null {
  const panel = useSignal<typeof ManualPanel | undefined>(undefined);
  useEffect(() => {
    app.overlays.attempt(async () => {
      panel.value = (await import("./ManualPanel.tsx")).ManualPanel;
    });
  }, []);
  return panel.value ? <panel.value app={app} /> : null;
}
