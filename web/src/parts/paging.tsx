import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { figure } from "../wording";
import { Button } from "./Button";

/** Paper gets every row. */
const printing = signal(false);
addEventListener("beforeprint", () => (printing.value = true));
addEventListener("afterprint", () => (printing.value = false));

export function usePaging<Item>(items: Item[], size: number) {
  const [wanted, setPage] = useState(0);
  const pages = Math.max(1, Math.ceil(items.length / size));
  const page = Math.min(wanted, pages - 1);
  const first = page * size;
  const pager = pages > 1 && (
    <div class="pager" role="group" aria-label="Pages">
      <span aria-live="polite">
        {figure(first + 1)} to {figure(Math.min(items.length, first + size))} of {figure(items.length)}
      </span>
      <Button icon="left" label="Previous page" disabled={page === 0} onClick={() => setPage(page - 1)} />
      <Button icon="right" label="Next page" disabled={page === pages - 1} onClick={() => setPage(page + 1)} />
    </div>
  );
  return {
    shown: printing.value ? items : items.slice(first, first + size),
    pager,
    turnTo: (index: number) => setPage(Math.floor(index / size)),
  };
}
