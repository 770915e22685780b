import { join } from "node:path";
import knex from "knex";

async function report() {
  // Knex loads its driver by name, and the migrations by listing their folder.
  const db = knex({ client: "better-sqlite3", connection: { filename: ":memory:" }, useNullAsDefault: true });
  const [, applied] = await db.migrate.latest({ directory: join(__dirname, "migrations") });
  await db("cities").insert([{ name: "Oslo" }, { name: "Lima" }]);
  console.log(applied.length, await db("cities").orderBy("name").pluck("name"));
  await db.destroy();
}
report();
