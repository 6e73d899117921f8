// What has happened on the floor, as it stands in the form for replanning. Instants are the text of their fields.
import { effect, signal } from "@preact/signals";
import { numberIn, startJob } from "./job";
import { scenario } from "./scenario";

export type Incident =
  | { type: "breakdown"; unit: string; from: string; to: string }
  | { type: "order"; id: string; product: string; batches: string; due: string; weight: string }
  | { type: "cancel"; id: string }
  | { type: "delay"; batch: string; stage: string; process_end: string };

export interface Happenings {
  now: string;
  incidents: Incident[];
  /** Of each start that moves, in the objective's unit. */
  price: string;
}

/** Null while the form is closed. */
export const happenings = signal<Happenings | null>(null);

/** Opens the form at `now`, unless it is open already. */
export function report(now: string, ...incidents: Incident[]): void {
  const open = happenings.peek() ?? { now, incidents: [], price: "" };
  happenings.value = { ...open, incidents: [...open.incidents, ...incidents] };
}

/** As an events file has them. */
function eventsOf({ now, incidents }: Happenings): Record<string, unknown> {
  const downtime = new Map<string, string[][]>();
  const [orders, cancel, delays]: [object[], string[], object[]] = [[], [], []];
  for (const incident of incidents) {
    if (incident.type === "breakdown") {
      downtime.set(incident.unit, [...(downtime.get(incident.unit) ?? []), [incident.from, incident.to]]);
    } else if (incident.type === "cancel") {
      cancel.push(incident.id);
    } else {
      const filled = Object.entries(incident).filter(([key, text]) => key !== "type" && text !== "");
      (incident.type === "order" ? orders : delays).push(Object.fromEntries(filled));
    }
  }
  return { now, downtime: Object.fromEntries(downtime), orders, cancel, delays };
}

export async function replan(happened: Happenings): Promise<void> {
  const prices = { moved_start: numberIn(happened.price) };
  await startJob({ type: "reschedule", events: eventsOf(happened), prices });
  happenings.value = null;
  // If the job fails or is cancelled, the plant has not taken the events in, and the form comes back as it was.
  const before = scenario.peek();
  const stop = effect(() => {
    const after = scenario.value;
    if (after?.job) return;
    if (after?.id === before?.id && after?.plant_revision === before?.plant_revision) happenings.value = happened;
    queueMicrotask(() => stop());
  });
}
