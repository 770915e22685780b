import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const books = sqliteTable("books", { title: text().notNull(), year: integer().notNull() });
