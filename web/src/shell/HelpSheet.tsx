import { signal } from "@preact/signals";
import { Button } from "../parts/Button";
import { Dialog } from "../parts/Dialog";

export const helpIsOpen = signal(false);

/** Keys that are alternatives have a space between them. */
const KEYS: Record<string, [keys: string, effect: string][]> = {
  Anywhere: [
    ["Ctrl+Enter", "Solve, or stop"],
    ["Ctrl+Z Ctrl+Y", "Undo, redo"],
    ["Ctrl+S", "Save to your own file"],
    ["G", "Go to the chart"],
    ["/", "Find a batch or an order"],
    ["?", "This sheet"],
  ],
  "In a chart": [
    ["← →", "Earlier or later task on the unit"],
    ["↑ ↓", "Nearest task on another unit"],
    ["[ ]", "Previous or next stage of the batch"],
    ["Home End", "First or last task on the unit"],
    ["+ − 0", "Zoom in, zoom out, fit"],
    ["Shift+← Shift+→", "Pan"],
    ["Esc", "Choose nothing"],
  ],
  "With a task chosen": [
    ["Enter", "Pick it up; then drop it"],
    ["← → ↑ ↓", "Carry it; farther with Shift"],
    ["Esc", "Put it back"],
    ["P", "Pin or unpin it"],
    ["B", "Mark a breakdown there"],
  ],
  "With the mouse": [
    ["Click", "Show a batch's route"],
    ["Drag", "Move a task, or pan elsewhere"],
    ["Shift+Drag", "Mark a breakdown on a unit"],
    ["Ctrl+Wheel", "Zoom"],
    ["Shift+Wheel", "Pan"],
  ],
};

export function HelpSheet() {
  if (!helpIsOpen.value) return null;
  const close = () => (helpIsOpen.value = false);
  return (
    <Dialog title="Keys" wide onClose={close}>
      <div class="help">
        {Object.entries(KEYS).map(([heading, rows]) => (
          <section>
            <h3>{heading}</h3>
            <dl>
              {rows.map(([keys, effect]) => (
                <div>
                  <dt>
                    {keys.split(" ").map((key) => (
                      <kbd>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{effect}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <div class="actions">
        <p class="hint grow">On a Mac, ⌘ stands for Ctrl.</p>
        <Button onClick={close}>Close</Button>
      </div>
    </Dialog>
  );
}
