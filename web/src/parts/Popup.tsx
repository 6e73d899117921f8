import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./Icon";

interface Props {
  face?: ComponentChildren;
  label?: string;
  look?: string;
  /** Which edge of the button the panel lines up with. */
  align?: "left" | "right";
  children: ComponentChildren;
}

const CONTROLS = "a, button:enabled, input, select";

/** A button with a panel under it. Choosing a link or a button in the panel closes it. */
export function Popup({ face, label, look = "", align = "left", children }: Props) {
  const [open, setOpen] = useState(false);
  const whole = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const close = () => {
    setOpen(false);
    button.current?.focus();
  };
  useLayoutEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const leave = (event: Event) => whole.current?.contains(event.target as Node) || setOpen(false);
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, leave, { signal: listening.signal });
    return () => listening.abort();
  }, [open]);

  const pressKey = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const target = event.target as HTMLElement;
    if (open && event.key === "Escape") close();
    if (!open || !step || target.matches("input, select")) return;
    event.preventDefault();
    const controls = [...(whole.current?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
    controls.at((controls.indexOf(target) + step) % controls.length)?.focus();
  };
  return (
    <div class="popup" ref={whole} onKeyDown={pressKey}>
      <button
        ref={button}
        type="button"
        class={`button ${look} ${face ? "" : "bare"}`}
        aria-label={label}
        title={label}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {face}
        <Icon name="down" />
      </button>
      {open && (
        <div
          class={`popup-panel ${align}`}
          onClick={(event) => (event.target as Element).closest("a, button") && close()}
        >
          {children}
        </div>
      )}
    </div>
  );
}
