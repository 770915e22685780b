import { expect, test } from "vitest";
import { rebasing, withPaths } from "./file-paths.ts";

test("every path leads to the same place from another folder", () => {
  const record = {
    comments: [],
    file: "src/a.ts",
    src: "data:image/png,x",
    source: "../lib.shapes",
    main: "/opt/cli.ts",
    tsconfig: "tsconfig.json",
    files: ["src/**", "!**/*.test.ts"],
  };
  expect(withPaths(record, rebasing("/p/app (old)", "/p/docs/"))).toEqual({
    ...record,
    file: "../app (old)/src/a.ts",
    tsconfig: "../app (old)/tsconfig.json",
    files: ["../app \\(old\\)/src/**", "!../app \\(old\\)/**/*.test.ts"],
  });
  expect(withPaths({ ...record, file: "./a.ts" }, rebasing("/p/", "/p")).file).toBe("./a.ts");
});

test.each([
  ["C:\\p\\app\\", "c:\\p\\docs", "../app/a.ts"],
  ["C:\\p\\", "D:\\p\\", "C:/p/a.ts"],
  ["\\\\host\\share\\p\\", "\\\\host\\share\\", "p/a.ts"],
  ["/", "/p/", "../a.ts"],
  ["/p/", undefined, "/p/a.ts"],
  [undefined, "/p/", "a.ts"],
])("a.ts, from %s to %s, is %s", (from, to, expected) => {
  expect(rebasing(from, to)("a.ts", "file")).toBe(expected);
});
