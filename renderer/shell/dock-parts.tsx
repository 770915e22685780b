import { CanvasPanel } from "../panels/canvas/CanvasPanel.tsx";
import { CodePanel } from "../panels/code/CodePanel.tsx";
import { RepairPanel } from "../panels/code/RepairPanel.tsx";
import { PANEL_CONTENTS } from "../panels/contents.ts";
import { TextPanel } from "../panels/folder/TextPanel.tsx";
import { OpenText } from "../state/documents/open-text.ts";
import type { Services } from "../state/services.ts";
import type { DockParts } from "../state/view/dock.ts";
import { isPanelName } from "../state/view/panel-list.ts";
import { Tab } from "./Tab.tsx";

/** What the dock shows in each panel and on its tab. */
export function dockParts(app: Services): DockParts {
  return {
    content: ({ id, diagram, text, shape }) => {
      if (isPanelName(id)) {
        const { Content } = PANEL_CONTENTS[id];
        return <Content app={app} />;
      }
      if (text instanceof OpenText) return <TextPanel app={app} open={text} />;
      if (text) return <RepairPanel app={app} repair={text} />;
      if (!diagram) return null;
      return shape === undefined ? (
        <CanvasPanel app={app} diagram={diagram} />
      ) : (
        <CodePanel app={app} pinned={{ diagram, shape }} />
      );
    },
    tab: (subject, handle) => <Tab app={app} {...subject} {...handle} />,
  };
}
