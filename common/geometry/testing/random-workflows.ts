import fc from "fast-check";
import type { Connector } from "../../diagram/model.ts";
import type { DiagramStore } from "../../diagram/store.ts";
import { storeOf } from "../../diagram/testing/stores.ts";

const SIZES = [
  [176, 80],
  [176, 80],
  [216, 96],
  [120, 56],
  [161, 75],
] as const;
const CONDITIONS = [{}, {}, { when: "late" }, { when: ["red", "amber"] }, { if: "packet.total > 100" }, { max: 3 }];

const step = fc.record({
  size: fc.constantFrom(...SIZES),
  look: fc.constantFrom(undefined, undefined, undefined, "diamond", "diamond", "ellipse"),
  retries: fc.nat(5),
  /** How far back the step that leads here is. More than one makes a branch. */
  back: fc.constantFrom(1, 1, 1, 1, 2, 3),
  /** Another way out, which may loop back, skip ahead or lead to the step itself. */
  extra: fc.option(fc.tuple(fc.integer({ min: -6, max: 5 }), fc.constantFrom(...CONDITIONS)), { freq: 2 }),
  handler: fc.nat(11),
});

/** Workflows with decisions, forks, loops and error routes, whose steps all lie in one heap. */
export const randomWorkflow: fc.Arbitrary<DiagramStore> = fc
  .array(step, { minLength: 2, maxLength: 24, size: "max" })
  .map((steps) => {
    const shapes: Parameters<typeof storeOf>[0] = {
      app: {},
      lib: { kind: "assembly" },
      flow: { kind: "workflow", in: "lib" },
    };
    const links: Omit<Connector, "id">[] = [{ from: "app", to: "lib" }];
    const link = (from: number, to: string, condition: object): void => {
      const answers = links.filter((other) => other.from === `s${from}` && typeof other.when === "boolean").length;
      const isAnswer = steps[from]?.look === "diamond" && answers < 2;
      links.push({ from: `s${from}`, to, ...(isAnswer ? { when: answers === 0 } : condition) });
    };
    for (const [index, { size, look, retries, back, extra, handler }] of steps.entries()) {
      const retry = retries === 1 ? { attempts: 3 } : undefined;
      shapes[`s${index}`] = {
        in: "flow",
        at: [24, 48, size[0], size[1]],
        look,
        start: index === 0 || undefined,
        retry,
      };
      if (index > 0) link(Math.max(0, index - back), `s${index}`, {});
      if (extra && steps[index + extra[0]]) link(index, `s${index + extra[0]}`, extra[1]);
      if (handler % 6 !== 1 && handler !== 2) continue;
      shapes[`handler${handler}`] = { in: "flow" };
      links.push({ from: `s${index}`, to: `handler${handler}`, onError: handler === 2 ? "RangeError" : true });
    }
    return storeOf(shapes, links);
  });
