import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  face: ComponentChildren;
  /** It closes when something in it is chosen. */
  isMenu?: boolean;
  children: ComponentChildren;
}

export function Popover({ label, face, isMenu, children }: Props) {
  const isOpen = useSignal(false);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const close = (event: Event) => {
      const leaves =
        event instanceof KeyboardEvent
          ? event.key === "Escape"
          : !root.current?.contains(event.target as Node);
      if (leaves) isOpen.value = false;
    };
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, close);
    return () => ["pointerdown", "keydown"].forEach((type) => removeEventListener(type, close));
  }, []);
  return (
    <div ref={root}>
      <button
        class="button text"
        aria-label={label}
        title={label}
        aria-expanded={isOpen.value}
        onClick={() => (isOpen.value = !isOpen.value)}
      >
        {face}
      </button>
      {isOpen.value && (
        <div class="island popover" onClick={() => (isOpen.value = !isMenu)}>
          {children}
        </div>
      )}
    </div>
  );
}
