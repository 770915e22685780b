import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { App } from "../../state/app.ts";
import type { ManualPanel } from "./ManualPanel.tsx";

/** The pages and their parser are loaded when first shown, so that the canvas need not wait for them. */
export function LazyManual({ app }: { app: App }): JSX.Element | null {
  const panel = useSignal<typeof ManualPanel | undefined>(undefined);
  useEffect(() => {
    app.attempt(async () => {
      panel.value = (await import("./ManualPanel.tsx")).ManualPanel;
    });
  }, []);
  return panel.value ? <panel.value app={app} /> : null;
}
