import { expect, test } from "vitest";
import { storeOf } from "../diagram/testing/stores.ts";
import { estimateWidth } from "../geometry/lettering.ts";
import { Scene } from "../geometry/scene.ts";
import { sceneToSvg } from "./svg.ts";
import { THEMES } from "./theme.ts";

const KIT = { theme: THEMES.dark, measure: estimateWidth };
const TAG = /<\/?(\w+)(?: [\w:-]+="[^"<>]*")*\/?>/g;

function draw(...diagram: Parameters<typeof storeOf>): ReturnType<typeof sceneToSvg> {
  return sceneToSvg(new Scene(storeOf(...diagram)), KIT, (src) => src);
}

function textsIn(svg: string): string[] {
  return [...svg.matchAll(/<text [^>]*>([^<]*)</g)].map(([, text = ""]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code))),
  );
}

test("the picture has a margin, on the theme's canvas colour", () => {
  const { svg, width, height } = draw({ a: { at: [-100, 50, 200, 80] } });
  expect([width, height]).toEqual([248, 128]);
  expect(svg).toContain('viewBox="-124 26 248 128"');
  expect(svg).toContain(`<rect x="-124" y="26" width="248" height="128" fill="${THEMES.dark.canvas}"/>`);
});

test("an empty diagram gives a picture with a size", () => {
  expect(draw({})).toMatchObject({ width: 48, height: 48 });
});

test("a caption wider than the shapes is not cut off", () => {
  const label = "a caption of some length";
  const { width } = draw({ a: { at: [0, 0, 32, 24] }, b: { at: [0, 200, 32, 24] } }, [{ from: "a", to: "b", label }]);
  expect(width).toBeGreaterThan(estimateWidth(label, { size: 11, family: "text" }));
});

test.each(["</text><script>x()</script>", '" onload="x()', "]]><!-- &amp; &x;", "<?xml?><!DOCTYPE a>"])(
  "%s stays text wherever a user can put it",
  (text) => {
    const styled = { label: text, fill: text, stroke: text, textColor: text };
    const { svg } = draw(
      {
        [text]: { ...styled, at: [0, 0, 900, 200], code: text },
        note: { ...styled, kind: "note", at: [0, 300, 900, 80] },
        box: { ...styled, kind: "assembly", at: [0, 500, 900, 80], source: text },
        image: { kind: "image", at: [0, 700, 90, 90], src: `data:image/png;${text}` },
      },
      [{ from: text, to: "note", label: text, stroke: text }],
    );
    const names = new Set([...svg.matchAll(TAG)].map(([, name]) => name));
    expect([...names].sort()).toEqual(["g", "image", "path", "rect", "svg", "text"]);
    expect(svg.replace(TAG, "")).not.toMatch(/[<>]|&(?!#\d+;)/);
    expect(svg).not.toContain('onload="');
    expect(textsIn(svg).filter((found) => found === text).length).toBeGreaterThanOrEqual(4);
  },
);

test("characters that XML forbids are replaced, and the rest are kept", () => {
  const { svg } = draw({ a: { kind: "note", label: "a\0b\x1bc\ud800d\uffffe😀é", at: [0, 0, 400, 80] } });
  expect(textsIn(svg)).toEqual(["a\ufffdb\ufffdc\ufffdd\ufffde😀é"]);
});

test.each([
  ["data:image/png;base64,AAAA", true],
  ["data:text/html,x", false],
  ["https://example.invalid/a.png", false],
  ["javascript:x()", false],
  ["a.png", false],
])("the image %s is included: %s", (src, included) => {
  expect(draw({ a: { kind: "image", src } }).svg.includes(src)).toBe(included);
});
