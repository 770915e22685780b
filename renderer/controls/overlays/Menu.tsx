import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "../Icon.tsx";
import type { MenuItem, OpenMenu, Overlays } from "./overlays.ts";

export function Menu({ overlays, menu }: { overlays: Overlays; menu: OpenMenu }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const opener = useRef(document.activeElement);
  const close = (): void => {
    overlays.menu.value = undefined;
    if (opener.current instanceof HTMLElement) opener.current.focus({ preventScroll: true });
  };
  useLayoutEffect(() => {
    const list = element.current;
    if (!list) return;
    const top = menu.onSideways ? menu.at.y : Math.max(4, Math.min(menu.at.y, innerHeight - list.scrollHeight - 8));
    Object.assign(list.style, {
      left: `${Math.min(menu.at.x, innerWidth - list.offsetWidth - 4)}px`,
      top: `${top}px`,
      maxHeight: `${innerHeight - top - 4}px`,
    });
    list.focus();
    const onPress = ({ target }: PointerEvent): void => {
      if (!(target instanceof Element && target.closest(".menu, .menu-bar"))) close();
    };
    addEventListener("pointerdown", onPress, true);
    return () => removeEventListener("pointerdown", onPress, true);
  }, [menu]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const items = [...(element.current?.querySelectorAll<HTMLElement>("button:enabled") ?? [])];
    const index = document.activeElement instanceof HTMLElement ? items.indexOf(document.activeElement) : -1;
    if (event.key === "ArrowDown") items.at((index + 1) % items.length)?.focus();
    else if (event.key === "ArrowUp") items.at(Math.max(index, 0) - 1)?.focus();
    else if (event.key === "ArrowLeft" || event.key === "ArrowRight")
      menu.onSideways?.(event.key === "ArrowLeft" ? -1 : 1);
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    event.preventDefault();
  };
  const button = (item: MenuItem): JSX.Element => {
    const role =
      item.checked === undefined
        ? ({ role: "menuitem" } as const)
        : ({ role: "menuitemcheckbox", "aria-checked": item.checked } as const);
    const run = (): void => {
      close();
      item.run();
    };
    return (
      <button
        key={item.title}
        type="button"
        tabIndex={-1}
        disabled={item.disabled}
        aria-label={item.title}
        onClick={run}
        onPointerEnter={(event) => event.currentTarget.focus()}
        {...role}
      >
        <Icon name={item.checked ? "check" : (item.checked === undefined && item.icon) || "blank"} />
        <span>{item.title}</span>
        {item.key && <kbd>{item.key}</kbd>}
      </button>
    );
  };
  return (
    <div
      ref={element}
      class="menu"
      role="menu"
      aria-label={menu.title}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
    >
      {menu.groups
        .filter(({ length }) => length > 0)
        .flatMap((group, index) => [index > 0 && <hr key={group[0]?.title.concat("-")} />, ...group.map(button)])}
    </div>
  );
}
