// Shapes in another language take part through TypeScript modules that stand in for them.
import type { Project } from "typescript/async";
import type { Diagnostic } from "../../../../common/base/diagnostic.ts";
import type { Shape } from "../../../../common/diagram/model.ts";
import { isPython } from "../../../../common/kinds/traits.ts";
import type { Answer, Asked, Question } from "../../../../common/protocol/language.ts";
import type { Plan } from "../../core/plan/types.ts";
import type { Layout, SourceFile } from "../names/source-file.ts";
import type { Linked } from "./link.ts";
import type { GuestSite, StandIn } from "./stand-in.ts";

export interface Guest {
  /** Comes before the rest. It gives all that the stand-ins depend on beside the plan, as text to compare. */
  begin(plan: Plan): string;
  standInFor(shape: Shape, site: GuestSite): StandIn | undefined;
  /** The path and the text of a file that asks TypeScript about types. */
  questions(linked: Linked, layout: Layout): [string, string];
  /** Takes the answers, and says whether the stand-ins still hold. The files are in `folder`. */
  confirm(project: Project, folder: string, linked: Linked, files: readonly SourceFile[]): Promise<boolean>;
  check(linked: Linked): Promise<Diagnostic[]>;
  /** About one of its shapes. With `undefined`, the stand-in answers. */
  ask<Name extends Question>(linked: Linked, question: Name, asked: Asked<Name>): Promise<Answer<Name> | undefined>;
  filesRead(): string[];
  /** Ends its processes, until they are needed again. */
  stop(): void;
}

/** Loads the guest for the first plan that needs it, so that other diagrams never do. */
export class GuestSlot {
  /** Absent while the plan has no Python. */
  current: Guest | undefined;
  private loaded: Guest | undefined;
  private readonly load: () => Promise<Guest>;
  private completedLast = false;

  constructor(load: () => Promise<Guest>) {
    this.load = load;
  }

  async begin(plan: Plan): Promise<string | undefined> {
    const isNeeded = hasPython(plan);
    if (isNeeded) this.loaded ??= await this.load();
    else this.loaded?.stop();
    this.current = isNeeded ? this.loaded : undefined;
    return this.current?.begin(plan);
  }

  /** `undefined` if the question is not the guest's. */
  async ask<Name extends Question>(
    linked: Linked,
    question: Name,
    asked: Asked<Name>,
  ): Promise<Answer<Name> | undefined> {
    const isOwn =
      "shape" in asked
        ? isPython(linked.plan.diagram.shapes.get(asked.shape))
        : question === "describe" && this.completedLast;
    if (question === "complete") this.completedLast = isOwn;
    return isOwn ? this.current?.ask(linked, question, asked) : undefined;
  }
}

export function hasPython({ units }: Plan): boolean {
  return units.some(({ shapes }) => shapes.some(isPython));
}
