import type { JSX } from "preact";

/** A codicon, as decoration: whatever holds it has the name. */
export function Icon({ name, class: extra = "" }: { name: string; class?: string }): JSX.Element {
  return <i class={`icon codicon codicon-${name} ${extra}`} aria-hidden="true" />;
}

const KIND_ICONS = new Map([
  ["code", "code"],
  ["assembly", "package"],
  ["workflow", "type-hierarchy-sub"],
  ["group", "layers"],
  ["note", "note"],
  ["file", "file"],
  ["image", "file-media"],
  ["end", "stop-circle"],
  ["call", "sign-in"],
  ["llm", "sparkle"],
  ["approval", "person"],
]);

export function iconOfKind(kind: string): string {
  return KIND_ICONS.get(kind) ?? "symbol-misc";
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
