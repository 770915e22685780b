import type { Knex } from "knex";

export const up = (db: Knex) => db.schema.createTable("cities", (table) => table.text("name"));
export const down = (db: Knex) => db.schema.dropTable("cities");
