import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import express from "express";

// Express loads the view engine by its name.
const app = express().set("view engine", "ejs");
app.set("views", join(import.meta.dirname, "views"));
app.get("/:name", (request, response) => response.render("greeting", request.params));

const server = app.listen(0, "127.0.0.1");
await once(server, "listening");
const page = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/Ada`);
console.log((await page.text()).trim());
server.close();
