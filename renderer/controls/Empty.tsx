import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./Icon.tsx";

/** What an empty panel says to do next. */
export function Empty({ icon, children }: { icon: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <p>{children}</p>
    </div>
  );
}
