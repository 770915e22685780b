import { isPrime } from "../is-prime.mjs";

export default (limit) => Array.from({ length: limit }, (_, n) => n).filter(isPrime).length;
