import { languageNameOf } from "../../../common/diagram/languages.ts";
import { workflowOf } from "../../../common/diagram/model.ts";
import { canLeadOn, isGroup, ownField } from "../../../common/kinds/traits.ts";
import { extractToWorkflow, turnIntoCode } from "../../actions/refactoring.ts";
import type { OpenDiagram } from "../../state/documents/open-diagram.ts";
import { type Command, onDiagram } from "../command.ts";

function hasSteps({ selection, store }: OpenDiagram): boolean {
  const isStep = (id: string): boolean => {
    const shape = store.shapes.get(id);
    return shape !== undefined && (canLeadOn(shape) || isGroup(shape)) && workflowOf(store, shape) !== undefined;
  };
  return languageNameOf(store) === "typescript" && selection.value.shapes.some(isStep);
}

export const REFACTOR = {
  extract: onDiagram(
    { id: "refactor.extract", title: "Extract to workflow…", icon: "type-hierarchy-sub" },
    (diagram, app) => extractToWorkflow(app, diagram),
    hasSteps,
  ),
  intoCode: onDiagram(
    { id: "refactor.intoCode", title: "Turn into code", icon: "code" },
    (diagram, app) => diagram.shape && turnIntoCode(app, diagram, diagram.shape.id),
    (diagram) => diagram.shape && ownField(diagram.shape, "use") && hasSteps(diagram),
  ),
} satisfies Record<string, Command>;
