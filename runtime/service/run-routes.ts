// What is under /runs.
import { allow, type Call, decoded, JsonReply, Refusal } from "./http.ts";
import { parsePacket, validated } from "./input.ts";
import type { Runs } from "./runs.ts";
import { validatorFor } from "./validate.ts";

export const ANSWER_SCHEMA = {
  type: "object",
  properties: { id: { type: "number" }, approved: { type: "boolean" } },
  required: ["id", "approved"],
} as const;
const MOST_ANSWER_BYTES = 64 * 1024;
const FRESH = { "cache-control": "no-store" };

export function listRuns(runs: Runs, call: Call): JsonReply {
  allow(call, "GET", "HEAD");
  const wanted = new URLSearchParams(call.query).get("status");
  const found = runs.list().filter(({ status }) => wanted === null || status === wanted);
  return new JsonReply(200, JSON.stringify({ runs: found }), FRESH);
}

export async function readAnswer(call: Call): Promise<{ id: number; approved: boolean }> {
  const answer = parsePacket(await call.body(MOST_ANSWER_BYTES));
  return validated(answer, validatorFor(ANSWER_SCHEMA)) as { id: number; approved: boolean };
}

export async function answerAboutRun(runs: Runs, call: Call, id: string, isAnswer: boolean): Promise<JsonReply> {
  allow(call, ...(isAnswer ? ["POST"] : ["GET", "HEAD", "DELETE"]));
  const answer = isAnswer ? await readAnswer(call) : undefined;
  const run = runs.find(decoded(id));
  if (run === undefined)
    throw new Refusal("unknown-run", "There is no such run. Runs are forgotten as newer ones end, and at a restart.");
  if (answer && (typeof run === "string" || !run.answer(answer.id, answer.approved)))
    throw new Refusal("unknown-approval", `No approval with the id ${answer.id} is waiting in this run.`);
  if (typeof run === "string") return new JsonReply(200, run, FRESH);
  if (call.method === "DELETE") run.cancel({ code: "cancelled", message: "The run was cancelled." });
  return new JsonReply(200, run.toJson(), FRESH);
}
