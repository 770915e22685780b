import { Piscina } from "piscina";

const pool = new Piscina({ filename: new URL("./tasks/count-primes.mjs", import.meta.url).href, maxThreads: 2 });
console.log(await Promise.all([10, 100, 1000].map((limit) => pool.run(limit))));
await pool.destroy();
