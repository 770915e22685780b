import type { Argument } from "../../common/kinds/arguments.ts";

export const PACKAGES = {
  axios: "^1",
  "date-fns": "^4",
  lodash: "^4",
  marked: "^15",
  qs: "^6",
  ramda: "^0.30",
  semver: "^7",
  uuid: "^11",
  validator: "^13",
  yaml: "^2",
};

export const PACKET_TYPE = `export interface Job {
  text: string; markdown: string; config: string; version: string; versions: string[]; url: string;
  numbers: number[]; day: Date; later: Date;
  user: { name: string; age: number; email: string };
  users: { name: string; age: number }[];
  result?: unknown;
}`;

export const PACKET = `{
  text: "Grüße aus Köln, liebe Leute", markdown: "a\\nb *c*", config: "port: 80", version: "1.2.3",
  versions: ["1.2.3", "1.9.0", "2.0.0"], url: process.argv[2], numbers: [3, 1, 2],
  day: new Date(2020, 0, 31), later: new Date(2020, 2, 1),
  user: { name: "Ada", age: 36, email: "Ada+x@Gmail.com" },
  users: [{ name: "Bo", age: 9 }, { name: "Ada", age: 36 }],
}`;

export interface Trial {
  use: string;
  with: Argument[];
  gives: unknown;
  /** The arguments for which the form has nothing better than an expression. */
  typed?: string[];
}

const text = (plain: string) => JSON.stringify(plain);
const trial = (use: string, given: Argument[], gives: unknown, typed?: string[]): Trial => ({
  use,
  with: given,
  gives,
  typed,
});
const [BO, ADA] = [
  { name: "Bo", age: 9 },
  { name: "Ada", age: 36 },
];
const DNS = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";

export const TRIALS: Trial[] = [
  trial("lodash#chunk", ["packet.numbers", 2], [[3, 1], [2]]),
  trial("lodash#truncate", ["packet.text", { length: 12, omission: text("…"), separator: text(" ") }], "Grüße aus…"),
  trial("lodash#pick", ["packet.user", text("name"), text("age")], ADA),
  trial("lodash#orderBy", ["packet.users", text("age"), text("desc")], [ADA, BO]),
  trial("lodash#range", [1, 7, 2], [1, 3, 5]),
  trial("date-fns#format", ["packet.day", text("yyyy-MM-dd"), { weekStartsOn: 1 }], "2020-01-31"),
  trial(
    "date-fns#formatDistanceStrict",
    ["packet.later", "packet.day", { unit: text("day"), addSuffix: true }],
    "in 30 days",
  ),
  trial(
    "date-fns#formatDuration",
    [
      { months: 2, days: 1 },
      { delimiter: text(", "), format: [text("days"), text("months")] },
    ],
    "1 day, 2 months",
  ),
  trial("date-fns#isWithinInterval", ["packet.day", { start: "packet.day", end: "packet.later" }], true),
  trial("semver#inc", ["packet.version", text("minor")], "1.3.0"),
  trial("semver#satisfies", ["packet.version", text("^1"), { includePrerelease: true }], true),
  trial("semver#maxSatisfying", ["packet.versions", text("^1")], "1.9.0"),
  trial("uuid#v5", [text("www.example.com"), text(DNS)], "2ed6657d-e927-568b-95e1-2665a8aea6a2"),
  trial("uuid#validate", [text(DNS)], true),
  trial("yaml#parse", ["packet.config", { schema: text("failsafe") }], { port: "80" }),
  trial("yaml#stringify", ["packet.numbers", { collectionStyle: text("flow") }], "[ 3, 1, 2 ]\n"),
  trial("marked#marked", ["packet.markdown", { breaks: true }], "<p>a<br>b <em>c</em></p>\n"),
  trial("marked#parseInline", ["packet.markdown", { async: true }], "a\nb <em>c</em>"),
  trial("validator#isEmail", ["packet.user.email", { host_blacklist: [text("gmail.com")] }], false),
  trial("validator#normalizeEmail", ["packet.user.email", { gmail_remove_subaddress: false }], "ada+x@gmail.com"),
  trial("validator#isPostalCode", [text("50667"), text("DE")], true),
  trial("qs#stringify", [{ n: "packet.numbers" }, { arrayFormat: text("comma"), encode: false }], "n=3,1,2"),
  trial("qs#parse", [text("a.b=1"), { allowDots: true }], { a: { b: "1" } }),
  trial("axios#default.get", ["packet.url", { params: { q: "packet.version" }, timeout: 60_000 }], {
    data: "GET /?q=1.2.3 ",
  }),
  trial("axios#default.post", ["packet.url", { age: "packet.user.age" }], { data: 'POST / {"age":36}' }),
  trial("axios#default.getUri", [{ baseURL: text("http://a"), url: text("/b"), params: { c: 1 } }], "http://a/b?c=1"),
  trial("ramda#take", [2, "packet.numbers"], [3, 1]),
  trial("ramda#pluck", [text("name"), "packet.users"], ["Bo", "Ada"]),
  trial("ramda#mergeRight", ["packet.user", { age: 37 }], { name: "Ada", age: 37 }),
  trial("ramda#filter", ["(n: number) => n > 1", "packet.numbers"], [3, 2], ["(n: number) => n > 1"]),
];
