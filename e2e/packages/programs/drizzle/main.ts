import { fileURLToPath } from "node:url";
import { gt } from "drizzle-orm";
import { drizzle } from "drizzle-orm/libsql";
import { migrate } from "drizzle-orm/libsql/migrator";
import { books } from "@/schema";

const db = drizzle(":memory:");
await migrate(db, { migrationsFolder: fileURLToPath(new URL("./migrations", import.meta.url)) });
await db.insert(books).values([
  { title: "Emma", year: 1815 },
  { title: "Ulysses", year: 1922 },
]);
console.log(await db.select({ title: books.title }).from(books).where(gt(books.year, 1900)));
