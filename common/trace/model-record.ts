import type { ModelPart, ModelRecord, ModelReport, TracedStep } from "./records.ts";

/** The text parts that have had their last piece. */
const ended = new WeakSet<ModelPart>();

/** Makes a step's next text a part of its own, as after a request or a failed attempt. */
export function endModelText({ model }: TracedStep): void {
  const last = model?.parts.at(-1);
  if (last) ended.add(last);
}

export function recordModel(step: TracedStep, report: ModelReport): void {
  const record: ModelRecord = step.model ?? { parts: [], requests: 0, inputTokens: 0, outputTokens: 0 };
  const { parts } = record;
  const last = parts.at(-1);
  step.model = record;
  if (report.kind === "text" && last?.kind === "text" && !ended.has(last)) last.text += report.text;
  else if (report.kind === "text" || report.kind === "notice" || report.kind === "repair") parts.push({ ...report });
  else if (report.kind === "prompt") record.asked ??= { system: report.system, prompt: report.prompt };
  else if (report.kind === "tool-call") parts.push({ ...report, kind: "tool" });
  else if (report.kind === "tool-result") {
    const call = parts.findLast((part) => part.kind === "tool" && part.id === report.id);
    if (call) Object.assign(call, { output: report.output, failed: report.failed });
  } else {
    record.requests++;
    record.inputTokens += report.inputTokens;
    record.outputTokens += report.outputTokens;
    endModelText(step);
  }
}
