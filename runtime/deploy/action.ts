// One workflow as a step of a GitHub Actions job.
import { appendFileSync } from "node:fs";
import { validated } from "../service/input.ts";
import { describeError, packetAsJson } from "../service/json.ts";
import { isRecord, Parameter } from "../service/scalars.ts";
import type { Entry, Schema } from "../service/types.ts";
import { validatorFor } from "../service/validate.ts";
import { startTelemetry } from "./telemetry.ts";

export interface ActionField {
  /** Its name in the packet, and as an input and an output. */
  readonly name: string;
  readonly variable: string;
  readonly isList: boolean;
}

export interface ActionDescription {
  readonly title: string;
  readonly workflow: Entry;
  readonly schema: Schema;
  readonly fields: readonly ActionField[];
}

function readInput({ name, isList }: ActionField, text: string): unknown {
  if (!isList) return new Parameter([text]);
  if (!text.startsWith("[")) return new Parameter(text.split("\n").flatMap((line) => line.trim() || []));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`The input ${name} is not JSON: ${describeError(error).message}`);
  }
}

function packetOf({ schema, fields }: ActionDescription): unknown {
  const given = fields.flatMap((field) => {
    // An input that is left out arrives as empty text.
    const text = process.env[field.variable]?.trim() ?? "";
    return text === "" ? [] : [[field.name, readInput(field, text)]];
  });
  return validated(Object.fromEntries(given), validatorFor(schema));
}

function writeOutputs({ fields }: ActionDescription, packet: unknown): void {
  const json = packetAsJson(packet);
  const file = process.env.GITHUB_OUTPUT;
  if (!file) {
    console.log(json);
    return;
  }
  const final: unknown = JSON.parse(json);
  const outputs = new Map([["packet", json]]);
  for (const { name } of fields) {
    const value = isRecord(final) && Object.hasOwn(final, name) ? final[name] : undefined;
    if (value !== undefined) outputs.set(name, typeof value === "string" ? value : JSON.stringify(value));
  }
  // No value can hold this line, and so none can end early and set another output.
  const end = `end-${crypto.randomUUID()}`;
  appendFileSync(file, [...outputs].map(([name, text]) => `${name}<<${end}\n${text}\n${end}\n`).join(""));
}

/** Ends the process, with status 1 and an annotation if the inputs do not fit or the run fails. */
export async function runAction(action: ActionDescription): Promise<void> {
  const { flush } = startTelemetry(process.env, action.title);
  const cancelled = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => cancelled.abort(new Error("The job was cancelled.")));
  let [hasStarted, annotation] = [false, ""];
  try {
    const packet = packetOf(action);
    hasStarted = true;
    writeOutputs(action, await action.workflow.Execute(packet, { signal: cancelled.signal }));
  } catch (error) {
    if (hasStarted) console.error(error);
    annotation = `::error::${describeError(error).message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
  }
  await flush();
  // A timer or a server that a shape has started must not hold up the job.
  process.stdout.write(annotation, () => process.exit(annotation ? 1 : 0));
}
