import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

export const PAGE_HEADERS = {
  // Monaco and dockview set inline styles.
  "Content-Security-Policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

function newSecret(): string {
  return randomBytes(24).toString("base64url");
}

function matches(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}

/** Whether a request names this server as its host and, if it has an origin, comes from one of its pages. */
export function isLocalRequest({ headers, socket }: IncomingMessage): boolean {
  const isOwnHost = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`].includes(headers.host ?? "");
  return isOwnHost && (headers.origin === undefined || headers.origin === `http://${headers.host}`);
}

/**
 * Decides which requests the host answers. The secret is the first part of every path. A cookie would
 * not do: browsers send it to every port of 127.0.0.1, and so to the user's own servers.
 */
export class Gate {
  readonly secret = newSecret();
  private ticket: string | undefined;

  /** The rest of the request's path, if it may pass. */
  admit(request: IncomingMessage): string | undefined {
    const [, first = "", rest] = /^\/([^/]*)(\/.*)$/.exec(request.url ?? "") ?? [];
    return isLocalRequest(request) && matches(first, this.secret) ? rest : undefined;
  }

  /** A path that works once, to put on a browser's command line, where other users could read it. */
  issueTicket(): string {
    this.ticket = `/${newSecret()}`;
    return this.ticket;
  }

  /** For a request that was not admitted: a ticket leads to the app, and all else is refused. */
  answerStranger(request: IncomingMessage, response: ServerResponse): void {
    if (this.redeem(request)) response.writeHead(302, { Location: `/${this.secret}/` }).end();
    else
      response
        .writeHead(403, { "Content-Type": "text/plain" })
        .end("Open the address that Shapewright printed when it started.\n");
  }

  private redeem(request: IncomingMessage): boolean {
    const valid = this.ticket !== undefined && isLocalRequest(request) && matches(request.url ?? "", this.ticket);
    if (valid) this.ticket = undefined;
    return valid;
  }
}
