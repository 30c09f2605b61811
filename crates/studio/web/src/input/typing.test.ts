import { expect, test } from "vitest";
import { readNumber } from "../ui/format";
import { shortcutOf } from "./shortcut";

const press = (key: string, held = {}) =>
  shortcutOf({ key, ctrlKey: false, metaKey: false, shiftKey: false, altKey: false, ...held });

test("shortcuts do not depend on the keyboard's layout", () => {
  expect(press("z", { metaKey: true, shiftKey: true })).toBe("Mod+Shift+Z");
  expect(press("?", { shiftKey: true })).toBe("?");
  expect(press("[", { ctrlKey: true, altKey: true })).toBe("[");
  expect(press(" ")).toBe("Space");
});

test("numbers may have a decimal comma, unless it could mark thousands", () => {
  expect(["1,5", " 0,125 ", ".5", "2e3", "−1"].map(readNumber)).toEqual([1.5, 0.125, 0.5, 2000, -1]);
  expect(["1,500", "", "0x10", "2 m", "Infinity"].map(readNumber)).toEqual([NaN, NaN, NaN, NaN, NaN]);
});
