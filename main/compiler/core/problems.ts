import type { Diagnostic } from "../../../common/base/diagnostic.ts";

type Details = Omit<Diagnostic, "code" | "severity" | "message">;

export function error(code: string, message: string, details: Details = {}): Diagnostic {
  return { code, severity: "error", message, ...details };
}

export function warning(code: string, message: string, details: Details = {}): Diagnostic {
  return { code, severity: "warning", message, ...details };
}
