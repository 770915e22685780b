import "reflect-metadata";
import { Column, DataSource, Entity, ManyToOne, PrimaryGeneratedColumn } from "typeorm";
import { Author } from "./author";

// No column names its type: TypeORM reads each from the decorators' metadata.
@Entity()
class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @ManyToOne(() => Author, { cascade: true, eager: true }) author!: Author;
}

async function report() {
  const source = await new DataSource({ type: "sqljs", entities: [Author, Book], synchronize: true }).initialize();
  const books = source.getRepository(Book);
  await books.save({ title: "Emma", author: { name: "Austen", living: false } });
  const { title, author } = await books.findOneByOrFail({ id: 1 });
  console.log(title, author.name, author.living, books.metadata.tableName);
}
report();
