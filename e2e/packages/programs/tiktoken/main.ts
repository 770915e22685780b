import { get_encoding } from "tiktoken";

const encoding = get_encoding("gpt2");
const tokens = encoding.encode("hello world");
console.log(tokens.join(), new TextDecoder().decode(encoding.decode(tokens)));
encoding.free();
