import { execSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { CLI, ROOT } from "./support/launch.ts";
import { expect, shapesText, test } from "./support/test.ts";
import type { Point, User } from "./support/user.ts";

const field = ({ page }: User, label: string) => page.locator(".properties").getByLabel(label, { exact: true });

async function dragItem(user: User, item: ReturnType<User["button"]>, to: Point) {
  await item.scrollIntoViewIfNeeded();
  const box = await item.boundingBox();
  await user.drag({ x: (box?.x ?? 0) + 40, y: (box?.y ?? 0) + 12 }, to);
}

async function dragFound(user: User, typed: string, row: string, to: Point, label: string) {
  await user.page.getByLabel("Search the toolbox").fill(typed);
  await expect(user.page.locator(".toolbox-panel")).toHaveAttribute("aria-busy", "false");
  await dragItem(user, user.page.getByRole("option", { name: row, exact: true }), to);
  await user.name(label);
}

/** Presses a button that opens a list, and clicks in the list. */
async function choose(user: User, button: string, option: string) {
  await user.button(button).click();
  await user.page.getByRole("dialog").getByRole("option", { name: option, exact: true }).click();
}

const PACKETS = `export interface Parcels { rows?: { id: string; city: string }[]; done?: Parcel[] }
export interface Parcel { id: string; city: string; waitMs?: number; arrivesIn?: string }
`;

test("a CSV file goes through a server and a package into another, with no code but the packets' types", async ({
  start,
  folder,
  read,
}) => {
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    response.writeHead(asked.includes(url) ? 200 : 503, { "content-type": "application/json" });
    response.end(url.includes("Oslo") ? "7200000" : "259200000");
    asked.push(url);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  // So that the package is found without a registry.
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const frames = shapesText({
    all: { kind: "workflow", label: "ParcelsWorkflow", at: [0, 0, 760, 168] },
    one: { kind: "workflow", label: "ParcelWorkflow", at: [0, 200, 760, 168] },
    packets: { code: PACKETS, at: [0, 400, 320, 80] },
  });
  const user = await start({
    "in.csv": "\ufeffid;city\r\nP-1;Oslo\r\nP-2;São Paulo\r\n",
    "a.shapes": `${frames}dependencies: { ms: ^2.1.3 }\n`,
  });
  const into = (name: string) => choose(user, "Choose a field of the packet", name);

  await dragFound(user, "http", "request Standard", await user.within("ParcelWorkflow", 0.2, 0.6), "Ask");
  await field(user, "url").fill(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  await field(user, "options").click();
  await field(user, "query").click();
  await user.button("Add to query").click();
  await user.choose("city");
  await choose(user, "Choose what city is", "packet.city");
  await field(user, "Attempts").fill("3");
  await into("waitMs");

  await dragFound(user, "ms", "ms ms", await user.within("ParcelWorkflow", 0.8, 0.6), "Spell");
  await user.connect("Ask", await user.within("Spell"));
  await user.select("Spell");
  await user.button("Choose what value is").click();
  await expect(user.page.getByRole("option", { name: "packet", exact: true })).toHaveCount(0);
  await user.choose("packet.waitMs");
  await field(user, "options").click();
  await field(user, "long").click();
  await into("arrivesIn");

  await dragFound(user, "read csv", "readCsv Standard", await user.within("ParcelsWorkflow", 0.17, 0.6), "Read");
  await field(user, "path").fill("in.csv");
  await into("rows");
  await dragFound(user, "write csv", "writeCsv Standard", await user.within("ParcelsWorkflow", 0.83, 0.6), "Write");
  await field(user, "path").fill("out.csv");
  await choose(user, "Choose what rows is", "packet.done");
  await user.connect("Read", await user.within("Write"));
  await dragFound(user, "parcel", "ParcelWorkflow This diagram", await user.onConnector("Read", "Write"), "Each");
  await choose(user, "Choose a list of the packet", "packet.rows");
  await into("done");
  for (const name of ["id", "city"]) await choose(user, `Choose what ${name} is`, `step.item.${name}`);
  const { links, named } = await user.diagram();
  expect(links).toEqual(["Ask>Spell", "Each>Write", "Read>Each"]);
  expect(named("Read")).toMatchObject({ use: "std#readCsv", with: ['"in.csv"'], into: "rows" });

  await user.command("Run workflow");
  await user.page.getByRole("dialog").getByRole("button", { name: "Run", exact: true }).click();
  await expect(user.status).toContainText("Exited with status 0");
  expect(read("out.csv")).toBe("id,city,waitMs,arrivesIn\nP-1,Oslo,7200000,2 hours\nP-2,São Paulo,259200000,3 days\n");
  expect(asked).toEqual(["Oslo", "Oslo", "S%C3%A3o+Paulo", "S%C3%A3o+Paulo"].map((city) => `/?city=${city}`));
  server.close();
});

test("a pack is packed, installed elsewhere and used, and a step is saved for another diagram", async ({
  start,
  folder,
}) => {
  const works = join(folder, "works");
  mkdirSync(works);
  execSync(`"${process.execPath}" "${CLI}" init my-steps --pack`, { cwd: works });
  execSync("npm pack --silent", { cwd: join(works, "my-steps") });
  const user = await start(
    {
      "app/a.shapes": shapesText({
        flow: { kind: "workflow", label: "JobWorkflow", at: [0, 0, 640, 168] },
        app: {
          at: [0, 200, 320, 80],
          code: `export interface Job { name: string; count: number; text?: string }
console.log(JobWorkflow.Execute({ name: "Ada", count: 1 }).text);`,
        },
      }),
    },
    { files: [] },
  );
  await user.command("Open…");
  await user.chooseFile("app/a.shapes");
  await user.box("JobWorkflow");
  await user.command("Show packages");
  await user.page.getByLabel("Package to add").fill("my-steps@file:../works/my-steps/my-steps-0.1.0.tgz");
  await user.press("Enter");
  const shelf = (title: string) => user.page.getByRole("region", { name: title, exact: true }).getByRole("button");
  await expect(shelf("my-steps")).toHaveText(["Greet", "Greeting workflow"], { timeout: 60_000 });
  await dragItem(user, shelf("my-steps").first(), await user.within("JobWorkflow", 0.3, 0.6));
  await user.name("Greet");

  const form = user.page.getByRole("group", { name: "Arguments" });
  await expect(form).toContainText("Who is greeted.");
  await choose(user, "Choose what name is", "An expression");
  await expect(field(user, "name")).toBeFocused();
  await user.page.keyboard.type("packet.");
  await expect(form.getByRole("option")).toHaveText(["name", "count", "text"]);
  await user.press("ArrowDown", "Enter");
  await expect(form.getByRole("alert")).toContainText("'number' is not assignable");
  await choose(user, "Choose what name is", "packet.name");
  await field(user, "tone").click();
  await user.choose("loud");
  await choose(user, "Choose a field of the packet", "text");
  await user.run();
  await expect(user.output).toContainText("HELLO, ADA!");

  await user.select("Greet");
  await user.command("Save to toolbox");
  await user.page.getByRole("dialog").getByLabel("Name").fill("Shout");
  await user.press("Enter");
  await dragItem(user, shelf("my-steps").last(), await user.at(400, 400));
  await user.box("GreetingWorkflow");
  await user.newDiagram();
  await dragItem(user, shelf("Saved").first(), await user.at(300, 200));
  await user.box("Greet");
  const { named, settings } = await user.diagram();
  expect(named("Greet")).toMatchObject({ use: "my-steps#greet", with: ["packet.name", '"loud"'] });
  expect(Object.keys(settings.dependencies ?? {})).toEqual(["my-steps"]);
  await user.button("Remove Shout from the toolbox").click();
  await user.button("Remove").click();
  await expect(shelf("Saved")).toHaveCount(0);
});
