// The open scenario. The server holds it and its history: this is its last answer.
import { batch, signal } from "@preact/signals";
import { api, isRefusal } from "../api/client";
import type { Edit, Scenario } from "../api/types";
import { route } from "./route";

export const scenario = signal<Scenario | null>(null);
/** Why the scenario in the address could not be opened. */
export const openingError = signal<Error | null>(null);

let queue: Promise<unknown> = Promise.resolve();

/** Changes go one at a time, so each builds on the answer to the one before. */
export function inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
  const result = queue.then(step);
  queue = result.catch(() => undefined);
  return result;
}

export function accept(answer: Scenario): void {
  if (answer.id !== route.peek().scenario) return;
  batch(() => {
    scenario.value = answer;
    openingError.value = null;
  });
}

async function fetchScenario(id: string): Promise<void> {
  try {
    const answer = await api.scenario(id);
    const known = scenario.peek();
    // An unchanged chart keeps its index, and any drag that is under way on it.
    accept(known?.id === id && known.revision === answer.revision ? { ...answer, chart: known.chart } : answer);
  } catch (error) {
    if (id !== route.peek().scenario) return;
    if (isRefusal(error, "not_found")) scenario.value = null;
    openingError.value = error as Error;
  }
}

export async function refreshScenario(): Promise<void> {
  const id = route.peek().scenario;
  if (id) await inTurn(() => fetchScenario(id));
}

/** Throws if it is refused. An edit from a page that another has overtaken is refused, and the page catches up. */
export function edit(change: Edit, id = route.peek().scenario): Promise<Scenario> {
  return inTurn(async () => {
    if (!id) throw new Error("No scenario is open.");
    const known = scenario.peek();
    try {
      const answer = await api.edit(id, { ...change, revision: known?.id === id ? known.revision : undefined });
      accept(answer);
      return answer;
    } catch (error) {
      if (isRefusal(error, "outdated") || isRefusal(error, "conflict")) await fetchScenario(id);
      throw error;
    }
  });
}
