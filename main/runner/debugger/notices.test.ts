import { expect, test } from "vitest";
import { NoticeFilter } from "./notices.ts";

test.each(["\n", "\r\n"])("notices are taken out wherever a read ends, with lines ending in %j", (end) => {
  const printed = [
    "Debugger listening on ws://127.0.0.1:40123/0f2c936f-b1cd-4ac9-aab3-f63b0f33d55e",
    "For help, see: https://nodejs.org/en/docs/inspector",
    "Debugger attached.",
    "Debugger is my dog",
    "no line breakWaiting for the debugger to disconnect...",
    "Wait",
  ].join(end);
  for (let cut = 0; cut <= printed.length; cut++) {
    let shown = "";
    const filter = new NoticeFilter(({ text }) => (shown += text));
    for (const text of [printed.slice(0, cut), printed.slice(cut)]) filter.add({ stream: "stdout", text });
    filter.flush();
    expect(shown).toBe(`Debugger is my dog${end}no line breakWait`);
  }
});
