import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "../../controls/Icon.tsx";

/** A conversation that stays at its end as it grows, unless the reader has scrolled back within the same turn. */
export function Thread(props: { label: string; turns: number; children: ComponentChildren }): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  const lastTop = useRef(0);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element?.firstElementChild) return undefined;
    follows.current = true;
    const observer = new ResizeObserver(() => follows.current && element.scrollTo({ top: element.scrollHeight }));
    for (const watched of [element, element.firstElementChild]) observer.observe(watched);
    return () => observer.disconnect();
  }, [props.turns]);
  const onScroll = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const { scrollTop, scrollHeight, clientHeight } = currentTarget;
    if (scrollHeight - scrollTop - clientHeight < 8) follows.current = true;
    else if (scrollTop < lastTop.current) follows.current = false;
    lastTop.current = scrollTop;
  };
  return (
    <div ref={scroller} class="thread selectable" role="log" aria-label={props.label} onScroll={onScroll}>
      <div>{props.children}</div>
    </div>
  );
}

export function Working({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <p class="thread-line muted">
      <Icon name="loading" class="codicon-modifier-spin" />
      {children}
    </p>
  );
}
