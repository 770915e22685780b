import { linkedFile } from "../../../common/diagram/linked-code.ts";
import type { Shape } from "../../../common/diagram/model.ts";
import { holdsCode, ownField } from "../../../common/kinds/traits.ts";
import { linkToFile, moveCodeIn, moveCodeOut } from "../../actions/linking.ts";
import { type Command, onDiagram } from "../command.ts";

function canLink(shape: Shape | undefined): boolean {
  return shape !== undefined && holdsCode(shape) && ownField(shape, "src") === undefined;
}

export const LINKING = {
  link: onDiagram(
    { id: "linking.link", title: "Link to a file…", icon: "link" },
    (diagram, app) => diagram.shape && linkToFile(app, diagram, diagram.shape),
    ({ shape }) => canLink(shape),
  ),
  moveOut: onDiagram(
    { id: "linking.moveOut", title: "Move code to a file…", icon: "export" },
    (diagram, app) => diagram.shape && moveCodeOut(app, diagram, diagram.shape),
    ({ shape }) => canLink(shape) && linkedFile(shape) === undefined,
  ),
  moveIn: onDiagram(
    { id: "linking.moveIn", title: "Move code into the diagram", icon: "insert" },
    (diagram, app) => diagram.shape && moveCodeIn(app, diagram, diagram.shape),
    ({ shape }) => linkedFile(shape) !== undefined && shape?.code !== undefined,
  ),
} satisfies Record<string, Command>;
