import { expect, test } from "vitest";
import { keyName } from "./key-names.ts";

const NONE = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };

test.each([
  ["US", "z", "KeyZ", "Mod+Z"],
  ["US, Caps Lock", "Z", "KeyZ", "Mod+Z"],
  ["Cyrillic", "я", "KeyZ", "Mod+Z"],
  ["Cyrillic", "ъ", "BracketRight", "Mod+]"],
  ["Greek", "ζ", "KeyZ", "Mod+Z"],
  ["AZERTY", "z", "KeyW", "Mod+Z"],
  ["AZERTY", "à", "Digit0", "Mod+0"],
  ["AZERTY", "Dead", "BracketLeft", "Mod+["],
  ["Dvorak", "z", "Slash", "Mod+Z"],
  ["keypad", "+", "NumpadAdd", "Mod+="],
  ["any", "Enter", "Enter", "Mod+Enter"],
])("%s: Ctrl with %s on %s is %s", (_layout, key, code, name) => {
  expect(keyName({ ...NONE, ctrlKey: true, key, code }, false)).toBe(name);
});

test("Mod is Command on a Mac and Ctrl elsewhere, and the other one matches no command", () => {
  const press = { ...NONE, key: "s", code: "KeyS" };
  expect(keyName({ ...press, metaKey: true }, true)).toBe("Mod+S");
  expect(keyName({ ...press, ctrlKey: true }, true)).toBe("Other+S");
  expect(keyName({ ...press, metaKey: true }, false)).toBe("Other+S");
});

test("Shift and Option do not change which key it is", () => {
  expect(keyName({ ...NONE, shiftKey: true, key: "!", code: "Digit1" }, false)).toBe("Shift+1");
  expect(keyName({ ...NONE, metaKey: true, altKey: true, shiftKey: true, key: "Å", code: "KeyA" }, true)).toBe(
    "Mod+Alt+Shift+A",
  );
});
