/** A small real program in `programs/NAME`, whose `main.ts` or `main.tsx` is both a script and a diagram's one shape. */
export interface Program {
  readonly name: string;
  readonly dependencies: Readonly<Record<string, string>>;
  readonly prints: string;
  readonly allowScripts?: readonly string[];
  /** Its package.json does not say `"type": "module"`. */
  readonly commonjs?: true;
  /** It needs decorator metadata, which tsx cannot emit, so `tsc` compiles the script. */
  readonly metadata?: true;
  /** It installs in a few seconds, so `npm test` runs it too. */
  readonly quick?: true;
}

export const PROGRAMS: readonly Program[] = [
  // Native add-ons and binaries
  { name: "bcrypt", dependencies: { bcrypt: "^6" }, prints: "4 true false", quick: true },
  { name: "canvas", dependencies: { "@napi-rs/canvas": "^0.1" }, prints: "20 10 255,128,0,255" },
  { name: "sharp", dependencies: { sharp: "^0.34" }, prints: "webp 16 8" },
  {
    name: "better-sqlite3",
    dependencies: { "better-sqlite3": "^12" },
    allowScripts: ["better-sqlite3"],
    prints: "{ total: 42 }",
  },
  {
    name: "esbuild",
    dependencies: { esbuild: "^0.28" },
    allowScripts: ["esbuild"],
    prints: "export const answer=42; a{color:red}",
  },

  // WebAssembly
  { name: "pglite", dependencies: { "@electric-sql/pglite": "^0.6" }, prints: "[ { name: 'Ada' } ]" },
  { name: "tiktoken", dependencies: { tiktoken: "^1" }, prints: "31373,995 hello world" },
  { name: "shiki", dependencies: { shiki: "^3" }, prints: "let #81A1C1" },
  { name: "ink", dependencies: { ink: "^6", react: "^19", "@types/react": "^19" }, prints: "Bill\nTea        3" },

  // Workers
  { name: "piscina", dependencies: { piscina: "^5" }, prints: "[ 4, 25, 168 ]", quick: true },
  { name: "pdfjs", dependencies: { "pdfjs-dist": "^4" }, prints: "1 Paid in full" },
  {
    name: "pino",
    dependencies: { pino: "^10", "pino-pretty": "^13" },
    prints: 'WARN: declined {"order":7,"card":"[Redacted]"}',
  },

  // Data files
  { name: "figlet", dependencies: { figlet: "^1" }, prints: "01001000 01101001" },
  { name: "jsdom", dependencies: { jsdom: "^26" }, prints: "Total: 42 block" },
  { name: "pdfkit", dependencies: { pdfkit: "^0.21" }, prints: "%PDF-1.3 2 31" },

  // Plug-ins that are loaded by name
  {
    name: "babel",
    dependencies: { "@babel/core": "^7", "@babel/preset-typescript": "^7" },
    commonjs: true,
    prints: "const answer = 42;",
  },
  { name: "express", dependencies: { express: "^5", ejs: "^7" }, prints: "<p>Hello, Ada</p>" },

  // Databases and decorators
  {
    name: "drizzle",
    dependencies: { "drizzle-orm": "^0.45", "@libsql/client": "^0.18" },
    prints: "[ { title: 'Ulysses' } ]",
  },
  {
    name: "knex",
    // libsql stands in for the driver, because it needs no compiler.
    dependencies: { knex: "^3", "better-sqlite3": "npm:libsql@^0.5" },
    commonjs: true,
    prints: "1 [ 'Lima', 'Oslo' ]",
  },
  {
    name: "typeorm",
    dependencies: { typeorm: "^0.3", "sql.js": "^1", "reflect-metadata": "^0.2" },
    commonjs: true,
    metadata: true,
    prints: "Emma Austen false book",
  },
  {
    name: "nestjs",
    dependencies: {
      "@nestjs/common": "^11",
      "@nestjs/core": "^11",
      "@nestjs/platform-express": "^11",
      "reflect-metadata": "^0.2",
      rxjs: "^7",
    },
    commonjs: true,
    metadata: true,
    prints: '{"total":42}',
  },

  // CommonJS and dual packages, and imports of their inner files
  { name: "dayjs", dependencies: { dayjs: "^1" }, prints: "Donnerstag, 29. Februar 2024", quick: true },
  {
    name: "lodash",
    dependencies: { lodash: "^4" },
    commonjs: true,
    prints: "[ 'real-programs' ] [ [ 1, 2 ], [ 3 ] ] true",
  },
  { name: "rxjs", dependencies: { rxjs: "^7" }, prints: "[ 1, 4, 9 ] true" },
  { name: "exceljs", dependencies: { exceljs: "^4" }, prints: "2 SUM(B1:B1)" },
];
