import { expect, test } from "vitest";
import { commentsOf, lostComments } from "../diagram/comments.ts";
import { readStore } from "../diagram/testing/stores.ts";
import { readDiagram } from "../format/read.ts";
import { writeDiagram } from "../format/write.ts";
import { mergeDiagrams } from "../merge/merge.ts";
import { applyOperations } from "./operations.ts";

const COMMENTED = `# 1 before the document
--- # 2 on its marker
shapewright: 1 # 3 trailing
dependencies:
  # 4 among packages
  ms: ^2 # 5
shapes: # 6 on a heading
    # 7 above a
    a: # 8 on an id
        label: "not # a comment" # 9
        at: [0, # 10 inside a list
          0, 80, 40]
        code: | # 11 on a block's header
            # not a comment either
        # 12 after a block
# 13 at the margin
    b: { label: B, # 14 inside a flow map
      # 15 on a line of its own there
      fill: red#dish } # 16
    c: # 17 on an empty shape

# 18 above a heading
connectors: # 19
  # 20 above a connector
  - { from: a, to: c } # 21
  - # 22 on a dash
    from: c
    to: b
# 23 at the end
...
# 24 after the document`;

const numbers = (comments: readonly string[] = []) => comments.map((comment) => Number.parseInt(comment.slice(1), 10));
const ALL = Array.from({ length: 24 }, (_, n) => n + 1);
const saved = (text: string) => numbers(commentsOf(readStore(text))).sort((a, b) => a - b);

test("a comment in any position survives a save, with the record that it is about", () => {
  const store = readStore(COMMENTED);
  expect(numbers(store.settings.comments)).toEqual([1, 2, 3, 4, 5, 6, 18, 19, 23, 24]);
  expect([...store.shapes.values()].map(({ comments }) => numbers(comments))).toEqual([
    [7, 8, 9, 10, 11, 12],
    [13, 14, 15, 16],
    [17],
  ]);
  expect([...store.connectors.values()].map(({ comments }) => numbers(comments))).toEqual([[20, 21], [22]]);
  const text = writeDiagram(store);
  expect(saved(text)).toEqual(ALL);
  expect(writeDiagram(readStore(text))).toBe(text);
});

test("a removed record takes only its own comments, and those are known", () => {
  const store = readStore(COMMENTED);
  const before = commentsOf(store);
  applyOperations(store, [
    { op: "remove", id: "b" },
    { op: "set", id: "a", label: "Renamed" },
  ]);
  expect(numbers(lostComments(before, store))).toEqual([13, 14, 15, 16, 22]);
});

test("a merge keeps the comments of both sides, even on what the other deleted", () => {
  const ours = readStore(COMMENTED.replace("# 9", "# 9\n        # 25").replace("# 21", ""));
  applyOperations(ours, [{ op: "disconnect", from: "c", to: "b" }]);
  const theirs = readStore(COMMENTED.replace("# 9", "# 9\n        # 26").replace("to: b", "to: b # 27"));
  const merged = writeDiagram(mergeDiagrams(readStore(COMMENTED), ours, theirs));
  expect(saved(merged)).toEqual([...ALL.filter((n) => n !== 21), 25, 26, 27]);
});

test("anchors are a loss to tell of, but no problem of the diagram", () => {
  expect(readDiagram("shapewright: 1\nshapes:\n  a: &same { label: A }\n  b: *same\n")).toMatchObject({
    diagnostics: [],
    losses: [{ code: "yaml-anchor", line: 3, column: 6 }],
  });
  expect(readDiagram(COMMENTED).losses).toBeUndefined();
});
