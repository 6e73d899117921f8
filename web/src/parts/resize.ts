import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** Calls `resized` at once, and whenever the element changes size. */
export function useResize(element: RefObject<Element>, resized: () => void, inputs: unknown[]): void {
  useLayoutEffect(() => {
    const observer = new ResizeObserver(resized);
    if (element.current) observer.observe(element.current);
    resized();
    return () => observer.disconnect();
  }, inputs);
}
