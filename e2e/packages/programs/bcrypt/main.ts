import { compare, getRounds, hash } from "bcrypt";

const stored = await hash("correct horse", 4);
console.log(getRounds(stored), await compare("correct horse", stored), await compare("wrong horse", stored));
