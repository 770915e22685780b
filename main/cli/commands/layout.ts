import { DiagramStore } from "../../../common/diagram/store.ts";
import { layOut } from "../../convert/layout-engine.ts";
import { rewrite } from "../rewrite.ts";

export default function layout(file: string): Promise<number> {
  return rewrite(file, async (diagram) => {
    const store = new DiagramStore(diagram);
    await layOut(store, () => true);
    return store;
  });
}
