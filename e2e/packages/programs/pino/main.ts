import { pino } from "pino";

// The transport runs in a worker, and is found by its name.
const options = { colorize: false, singleLine: true, ignore: "pid,hostname,time" };
const log = pino({ redact: ["card"], transport: { target: "pino-pretty", options } });
log.child({ order: 7 }).warn({ card: "4242" }, "declined");
