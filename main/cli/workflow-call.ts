import { messageOf } from "../../common/base/text.ts";
import { UsageError } from "../platform/usage-error.ts";
import { argumentText } from "./argument-text.ts";

/** The packet that `--packet` gives: JSON, `@file`, or `-` for standard input. */
export async function readPacket(given: string): Promise<unknown> {
  const { text, place = "--packet" } = await argumentText(given);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UsageError(`The packet in ${place} is not JSON: ${messageOf(error)}`);
  }
}
