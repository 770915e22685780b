import type { JSX } from "preact";
import type { App } from "../state/app.ts";
import { ChangesPanel } from "./changes/ChangesPanel.tsx";
import { CodeChangesPanel } from "./changes/CodeChangesPanel.tsx";
import { CodePanel } from "./code/CodePanel.tsx";
import { DebugPanel } from "./debug/DebugPanel.tsx";
import { TracePanel } from "./debug/TracePanel.tsx";
import { LazyManual } from "./manual/LazyManual.tsx";
import { Outline } from "./Outline.tsx";
import { Output } from "./Output.tsx";
import { Packages } from "./Packages.tsx";
import { Problems } from "./Problems.tsx";
import { Properties } from "./properties/Properties.tsx";
import { Search } from "./search/Search.tsx";
import { Toolbox } from "./Toolbox.tsx";
import { Welcome } from "./Welcome.tsx";

export type Region = "left" | "lowerLeft" | "centre" | "right" | "lowerRight" | "bottom";

interface PanelKind {
  readonly title: string;
  /** Where it goes when it is opened. */
  readonly region: Region;
  readonly Content: (props: { app: App }) => JSX.Element | null;
}

/** The panels of which there is one. Diagrams and pinned code have a panel each. */
export const PANELS = {
  welcome: { title: "Welcome", region: "centre", Content: (props) => <Welcome {...props} /> },
  manual: { title: "Manual", region: "centre", Content: (props) => <LazyManual {...props} /> },
  toolbox: { title: "Toolbox", region: "left", Content: (props) => <Toolbox {...props} /> },
  outline: { title: "Outline", region: "lowerLeft", Content: (props) => <Outline {...props} /> },
  code: { title: "Code", region: "right", Content: (props) => <CodePanel {...props} /> },
  properties: { title: "Properties", region: "lowerRight", Content: (props) => <Properties {...props} /> },
  problems: { title: "Problems", region: "bottom", Content: (props) => <Problems {...props} /> },
  output: { title: "Output", region: "bottom", Content: (props) => <Output {...props} /> },
  trace: { title: "Trace", region: "bottom", Content: (props) => <TracePanel {...props} /> },
  debug: { title: "Debugger", region: "lowerRight", Content: (props) => <DebugPanel {...props} /> },
  search: { title: "Search", region: "bottom", Content: (props) => <Search {...props} /> },
  packages: { title: "Packages", region: "bottom", Content: (props) => <Packages {...props} /> },
  changes: { title: "Changes", region: "bottom", Content: (props) => <ChangesPanel {...props} /> },
  codeChanges: { title: "Code changes", region: "right", Content: (props) => <CodeChangesPanel {...props} /> },
} as const satisfies Record<string, PanelKind>;

export type PanelName = keyof typeof PANELS;

export function isPanelName(name: string): name is PanelName {
  return Object.hasOwn(PANELS, name);
}
