// The open scenario's plant, and what has been typed into it but not yet sent.
import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api } from "../api/client";
import type { Diagnostic, Order, Plant, Scenario } from "../api/types";
import { attempt } from "./notice";
import { edit, inTurn, scenario } from "./scenario";

const fetched = signal<(Plant & { scenario: string }) | null>(null);

export type Draft = { scenario: string } & ({ type: "plant"; text: string } | { type: "orders"; orders: Order[] });

export const draft = signal<Draft | null>(null);
/** Why the server did not take the draft. */
export const draftError = signal<Error | null>(null);

function refreshPlant(): Promise<void> {
  return inTurn(async () => {
    const open = scenario.peek();
    const known = fetched.peek();
    if (!open || (known?.scenario === open.id && known.plant_revision === open.plant_revision)) return;
    fetched.value = { ...(await api.plant(open.id)), scenario: open.id };
  });
}

/** It is fetched only for the views that show it, since it may be megabytes. */
export function usePlant(open: Scenario): Plant | null {
  useEffect(() => attempt(refreshPlant), [open]);
  return fetched.value?.scenario === open.id ? fetched.value : null;
}

export function discardDraft(): void {
  draft.value = null;
  draftError.value = null;
}

let sending: { draft: Draft; done: Promise<void> } | null = null;

async function send(sent: Draft): Promise<void> {
  const { scenario: id, ...change } = sent;
  try {
    await edit(change, id);
    // The draft stays on show until the plant that holds it is here.
    await refreshPlant();
    if (draft.peek() === sent) draft.value = null;
    draftError.value = null;
  } catch (error) {
    draftError.value = error as Error;
    throw error;
  } finally {
    if (sending?.draft === sent) sending = null;
  }
}

/** Whatever acts on the plant waits for this first. A draft that is refused stays, to be mended. */
export async function keepDraft(): Promise<void> {
  const typed = draft.peek();
  if (!typed) return;
  if (sending?.draft !== typed) sending = { draft: typed, done: send(typed) };
  await sending.done;
}

/** For the editors, which show `draftError` themselves. */
export function keepDraftQuietly(): void {
  keepDraft().catch(() => undefined);
}

export function errorsIn({ diagnostics }: Scenario): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}
