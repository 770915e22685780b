import type { JSX } from "preact";
import { roleOf } from "../../common/diagram/meaning.ts";
import { type Shape, workflowOf } from "../../common/diagram/model.ts";
import type { DiagramStore } from "../../common/diagram/store.ts";
import { canBeStep, holdsSource, isPython, kindOf, ownField } from "../../common/kinds/traits.ts";

/** A codicon, as decoration: whatever holds it has the name. */
export function Icon({ name, class: extra = "" }: { name: string; class?: string }): JSX.Element {
  return <i class={`icon codicon codicon-${name} ${extra}`} aria-hidden="true" />;
}

export function iconOfKind(kind: string): string {
  return kindOf({ kind }).drawing.icon;
}

/** As in the toolbox. Code in a workflow has a step's icon once it is one. */
export function iconOfShape(store: DiagramStore, shape: Shape): string {
  if (isPython(shape)) return "snake";
  const isStep =
    holdsSource(shape) &&
    canBeStep(shape) &&
    workflowOf(store, shape) &&
    (ownField(shape, "start") ||
      store.connectorsAt(shape.id).some((connector) => roleOf(store, connector) === "step") ||
      store.membersOf(shape.in).filter(canBeStep).length === 1);
  if (!isStep) return iconOfKind(shape.kind);
  return shape.look === "diamond" ? "git-branch" : "symbol-method";
}

export function IconButton({
  icon,
  title,
  onClick,
  pressed,
  disabled,
}: {
  icon: string;
  title: string;
  onClick(): void;
  pressed?: boolean;
  disabled?: boolean;
}): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      title={title}
      aria-label={title}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
