// The keys that work all over the page. HelpSheet.tsx lists them.
import { runningJob, stopJob } from "../state/job";
import { attempt, notice } from "../state/notice";
import { save, solve, step } from "../state/planning";
import { helpIsOpen } from "./HelpSheet";

type Keys = Partial<Record<string, () => unknown>>;

const focusOn = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();

function keysFor(event: KeyboardEvent): Keys {
  const target = event.composedPath()[0] as HTMLElement;
  // A field has its own undo, and takes the plain keys.
  const typing = target.isContentEditable || target.matches("input:not([type=checkbox], [type=radio]), select");
  if (!event.ctrlKey && !event.metaKey) {
    return typing ? {} : { "?": () => (helpIsOpen.value = true), "/": focusOn("#find"), g: focusOn(".gantt-scroller") };
  }
  return {
    enter: () => (runningJob.peek() ? stopJob() : solve()),
    s: save,
    ...(!typing && { z: () => step(event.shiftKey ? "redo" : "undo"), y: () => step("redo") }),
  };
}

export function pressShortcut(event: KeyboardEvent): void {
  if (event.key === "Escape") notice.value = null;
  if (event.defaultPrevented || event.altKey || document.querySelector("dialog[open]")) return;
  // A browser that fills in a field sends an event with no key.
  const action = event.key && keysFor(event)[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  attempt(() => Promise.resolve(action()));
}
