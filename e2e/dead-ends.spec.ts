import { expect, shapesText, test } from "./support/test.ts";

const UNCALLED = shapesText({
  shop: { kind: "assembly", label: "shop", at: [0, 0, 560, 300] },
  order: {
    in: "shop",
    at: [20, 50, 160, 72],
    code: 'export interface Order { size: "small" | "large"; due: Date; lines: { price: number }[]; note?: string }',
  },
  flow: { kind: "workflow", label: "OrderWorkflow", in: "shop", at: [220, 50, 300, 200] },
  ship: {
    label: "Ship",
    in: "flow",
    at: [40, 60, 160, 72],
    code: "export function ship(packet: Order) { packet.note = 'shipped ' + packet.size + (packet.due.getTime() > 0); }",
  },
});

test("F5 offers a workflow that nothing calls, continues when paused, and writes main", async ({ start }) => {
  const user = await start({ "a.shapes": UNCALLED });
  await user.select("Ship");
  await user.press("F9", "F5");
  await expect(user.page.getByLabel("Packet as JSON")).toHaveValue(/"size": "large"|"size": "small"/);
  await expect(user.status).toHaveText("No workflow ran: nothing calls one");
  await user.button("Run").click();
  await expect(user.page.locator(".top-bar").getByRole("button", { name: "Continue" })).toBeVisible();
  await user.press("F5");
  await expect(user.status).toContainText("Exited with status 0");
  await user.press("F5");
  await user.button("Write main").click();
  await user.press("F5");
  await expect(user.output).toContainText(/shipped \w+true/);
});

for (const [width, height] of [
  [1440, 900],
  [1024, 700],
  [720, 450],
] as const)
  test(`at ${width} by ${height}, the tools and Run are in sight, and the canvas has room`, async ({ start }) => {
    const user = await start({ "a.shapes": UNCALLED }, { size: { width, height } });
    await user.look();
    for (const button of [user.button("Build and run"), ...(await user.page.locator(".tool").all())])
      await expect(button).toBeInViewport({ ratio: 0.99 });
    const canvas = await user.canvas.boundingBox();
    expect(((canvas?.width ?? 0) * (canvas?.height ?? 0)) / (width * height)).toBeGreaterThan(
      width > 1000 ? 0.5 : 0.35,
    );
  });

test("Ctrl+F finds a shape or code, and the canvas follows the pixel ratio", async ({ start }) => {
  const user = await start({ "a.shapes": UNCALLED });
  await user.click(await user.at(10, 10));
  await user.press("Mod+F");
  await user.choose("ship");
  await expect(user.page.getByTestId("code-title")).toHaveText("Ship");
  await user.press("Mod+F");
  await user.choose("getTime");
  await expect(user.page.locator(".search-panel mark")).toHaveText("getTime");

  const screen = await user.page.context().newCDPSession(user.page);
  await screen.send("Emulation.setDeviceMetricsOverride", {
    width: 1440,
    height: 900,
    deviceScaleFactor: 2,
    mobile: false,
  });
  const layer = user.canvas.locator("canvas").first();
  await expect.poll(() => layer.evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth)).toBe(2);
});

test("an arrow to empty space offers shapes, a loop keeps the start, and the outline follows the flow", async ({
  start,
}) => {
  const user = await start({ "a.shapes": UNCALLED });
  const ship = await user.within("Ship");
  await user.connect("Ship", { x: ship.x + 250, y: ship.y + 130 });
  await user.choose("decis");
  await user.name("Lost");
  await user.connect("Lost", { x: ship.x, y: ship.y + 260 });
  await user.choose("Fetch");
  await user.connect("Lost", ship);
  const { named, links } = await user.diagram();
  expect(links).toEqual(["Lost>Fetch", "Lost>Ship", "Ship>Lost"]);
  expect([named("Ship"), named("Fetch")]).toMatchObject([
    { start: true },
    { code: expect.stringContaining("fetchStep(") },
  ]);
  await expect(user.page.getByRole("treeitem")).toHaveText(["shop", "order", "OrderWorkflow", "Ship", "Lost", "Fetch"]);
});
