import { beforeEach, expect, test, vi } from "vitest";
import { debit } from "./bank.js";
import { Checkout, reserve } from "./checkout/index.js";
import { buy } from "./shop.js";
import { SoldOut, shelf } from "./stock.js";

vi.mock("./bank.js");

beforeEach(() => {
  shelf.set("lamp", 1);
  vi.mocked(debit).mockReset().mockResolvedValue("mocked");
});

test("the workflow calls the mocked bank, and takes from the app's own shelf", async () => {
  expect(await buy("lamp", "gold")).toBe("lamp: paid, mocked");
  expect(shelf.get("lamp")).toBe(0);
});

test("a card that fails twice puts the item back", async () => {
  vi.mocked(debit).mockRejectedValue(new Error("no"));
  expect(await buy("lamp", "gold")).toBe("lamp: declined");
  expect(debit).toHaveBeenCalledTimes(2);
  expect(shelf.get("lamp")).toBe(1);
});

test("what a step throws is an instance of the app's class", async () => {
  await expect(Checkout.Execute({ item: "sofa", card: "gold" })).rejects.toBeInstanceOf(SoldOut);
});

test("a step can be tested alone", () => {
  reserve({ item: "lamp", card: "gold" });
  expect(shelf.get("lamp")).toBe(0);
});
