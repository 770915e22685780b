import { readFile } from "node:fs/promises";
import { PGlite } from "@electric-sql/pglite";
import { citext } from "@electric-sql/pglite/contrib/citext";

const db = new PGlite({ extensions: { citext } });
await db.exec(await readFile(new URL("./schema.sql", import.meta.url), "utf8"));
console.log((await db.query("select name from people where name = $1", ["ADA"])).rows);
await db.close();
