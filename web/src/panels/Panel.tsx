import type { ComponentChildren } from "preact";
import { Button } from "../parts/Button";

interface Props {
  title: string;
  onClose?: () => void;
  children: ComponentChildren;
}

/** The column beside the chart. */
export function Panel({ title, onClose, children }: Props) {
  const close = () => {
    onClose?.();
    document.querySelector<HTMLElement>(".gantt-scroller")?.focus();
  };
  return (
    <aside class="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {onClose && <Button icon="close" look="quiet" label="Close" onClick={close} />}
      </header>
      <div class="panel-body">{children}</div>
    </aside>
  );
}
