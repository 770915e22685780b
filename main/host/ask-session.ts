import { copyOf } from "../../common/diagram/model.ts";
import type { WindowEvents } from "../../common/protocol/api.ts";
import type { AskApi, AskResult, AskStep, ChangeRequest } from "../../common/protocol/asking.ts";
import type { DocumentSession } from "./document-session.ts";

/** The one request to a model that a window may have under way. */
export class AskSession {
  private readonly window: () => WindowEvents;
  private document: DocumentSession | undefined;
  private turn = new AbortController();

  constructor(window: () => WindowEvents) {
    this.window = window;
  }

  /** With a document, it stops only a request about that one. */
  stop(only?: DocumentSession): void {
    if (only && only !== this.document) return;
    this.turn.abort();
    this.turn = new AbortController();
  }

  calls(documentOf: (id: string) => DocumentSession): AskApi {
    return { askForChange: (id, request) => this.ask(documentOf(id), request), stopAsking: () => this.stop() };
  }

  private async ask(document: DocumentSession, request: ChangeRequest): Promise<AskResult | null> {
    this.stop();
    this.document = document;
    const [{ signal }, diagram, { path }] = [this.turn, copyOf(document.store), document];
    const report = (step: AskStep): void => this.window().askStep(request.number, step);
    try {
      const { askForChange } = await import("../agent/asking/ask.ts");
      const result = await askForChange(diagram, path, request, { signal, report });
      return signal.aborted ? null : result;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }
}
