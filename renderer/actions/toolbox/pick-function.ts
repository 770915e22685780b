import { parseUse } from "../../../common/kinds/function/use.ts";
import { type PickItem, pick } from "../../controls/overlays/QuickPick.tsx";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import type { Uses } from "../../state/services.ts";

/** Asks for a step's `use`: one of the functions that the toolbox finds, or whatever is typed. */
export async function pickFunction(
  app: Uses<"overlays" | "toolbox">,
  diagram: OpenDiagram,
): Promise<string | undefined> {
  const catalogue = app.toolbox.of(diagram);
  const icon = "function";
  const items = catalogue.refresh().then(() =>
    catalogue.entries.value.flatMap(({ item, section }): PickItem<string>[] => {
      const use = "preset" in item ? item.preset.use : undefined;
      return use === undefined
        ? []
        : [{ value: use, title: item.name, detail: use === item.name ? section.title : use, icon }];
    }),
  );
  const fromText = (typed: string): PickItem<string>[] =>
    parseUse(typed) ? [{ value: typed, title: `Use ${typed}`, icon: "edit" }] : [];
  return (await pick(app, "Function to use, or MODULE#EXPORT", items, { fromText }))?.value;
}
