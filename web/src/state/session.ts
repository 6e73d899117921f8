// Keeps the page in step with the address and with the server.
import { batch, computed } from "@preact/signals";
import { reachable, Refusal } from "../api/client";
import { happenings } from "./events";
import { settings } from "./job";
import { attempt, notice, tell } from "./notice";
import { chosen, span } from "./planning";
import { discardDraft, draft, keepDraft, keepDraftQuietly } from "./plant";
import { address, route } from "./route";
import { openingError, refreshScenario, scenario } from "./scenario";
import { refreshWorkspace, workspace } from "./workspace";

const RETRY_MS = 1000;

function open(): void {
  batch(() => {
    for (const state of [scenario, openingError, span, chosen, happenings, notice]) state.value = null;
    settings.value = { ...settings.value, objective: "" };
  });
  void catchUp();
  keepDraft().catch((error: unknown) => {
    if (!(error instanceof Refusal) || draft.peek()?.scenario === route.peek().scenario) return;
    discardDraft();
    tell("warning", "Your last change to the scenario that you left was not kept.", [error.message]);
  });
}

/** Another tab may have changed things, or the server may have been away. */
async function catchUp(): Promise<void> {
  // The banner and the view say what fails.
  await Promise.allSettled([refreshWorkspace(), refreshScenario()]);
}

async function reconnect(): Promise<void> {
  if (reachable.peek()) return;
  await catchUp();
  if (!reachable.peek()) return;
  if (notice.peek()?.tone === "error") notice.value = null;
  keepDraftQuietly();
}

export function beginSession(): void {
  computed(() => route.value.scenario).subscribe(open);
  attempt(async () => {
    await refreshWorkspace();
    const opened = workspace.peek()?.opened;
    if (opened && location.hash === "") location.replace(address(opened));
  });
  setInterval(() => void reconnect(), RETRY_MS);
  addEventListener("focus", () => void catchUp());
  addEventListener("beforeunload", (event) => {
    if (!draft.peek()) return;
    keepDraftQuietly();
    event.preventDefault();
  });
}
