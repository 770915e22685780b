import Database from "better-sqlite3";

const db = new Database(":memory:").exec("create table stock (count integer)");
db.function("twice", (count) => Number(count) * 2);
for (const count of [4, 17]) db.prepare("insert into stock values (?)").run(count);
console.log(db.prepare("select twice(sum(count)) as total from stock").get());
