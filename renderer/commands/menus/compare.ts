import { compareWithFile, compareWithHead, stopComparing } from "../../actions/files/comparing.ts";
import { type Command, onDiagram } from "../command.ts";

export const COMPARE = {
  withHead: onDiagram({ id: "compare.head", title: "Compare with git HEAD", icon: "git-compare" }, compareWithHead),
  withFile: onDiagram({ id: "compare.file", title: "Compare with file…", icon: "diff" }, compareWithFile),
  stop: onDiagram(
    { id: "compare.stop", title: "Stop comparing", icon: "close" },
    stopComparing,
    ({ comparison }) => comparison.value,
  ),
} satisfies Record<string, Command>;
