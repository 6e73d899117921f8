// What a planner does to the open scenario, and where they are looking.
import { batch, signal } from "@preact/signals";
import { api, isRefusal } from "../api/client";

import type { Move, Span, TaskName } from "../gantt/model";
import { shortTimes } from "../times";
import { sentence } from "../wording";
import { startJob } from "./job";
import { tell } from "./notice";
import { discardDraft, draftError, keepDraft } from "./plant";
import { ask } from "./question";
import { show } from "./route";
import { edit, scenario } from "./scenario";

const KEEP_DOWNLOAD_MS = 60_000;

/** Null shows the whole schedule. */
export const span = signal<Span | null>(null);
export const chosen = signal<TaskName | null>(null);
/** A batch, order or product that the chart is to find and choose. */
export const sought = signal<string | null>(null);

export function seek(name: string): void {
  batch(() => {
    sought.value = name;
    show("schedule");
  });
}

export async function solve(fresh = false): Promise<void> {
  await startJob({ type: "solve", fresh });
  show("schedule");
}

export async function move(wanted: Move): Promise<void> {
  const { findings } = await edit({ type: "move", ...wanted });
  const [landed, effect, gaps] = ["Landed", "Effect", "Gaps"].map((name) =>
    findings.find(({ topic }) => topic === name),
  );
  const details = [effect?.headline, gaps && `Gaps ${gaps.headline}: ${gaps.detail}`].flatMap((text) =>
    text ? [sentence(shortTimes(text))] : [],
  );
  if (landed) tell("warning", `${wanted.batch} landed ${landed.headline}, ${landed.detail}.`, details);
  else tell("done", `Moved ${wanted.batch}, and retimed the rest.`, details);
}

/** With no stage, all of the batch's. */
export async function setPinned(pinned: boolean, task: { batch: string; stage?: number }): Promise<void> {
  await edit({ type: pinned ? "pin" : "unpin", ...task });
  const what = task.stage ? `${task.batch}, stage ${task.stage}` : `every stage of ${task.batch}`;
  tell("done", pinned ? `Pinned ${what}. Solving will plan around it.` : `Unpinned ${what}.`);
}

export async function step(type: "undo" | "redo"): Promise<void> {
  if (type === "undo" && draftError.peek()) {
    discardDraft();
    return;
  }
  await keepDraft();
  const taken = scenario.peek()?.[type];
  if (!taken) return;
  await edit({ type });
  tell("done", `${type === "undo" ? "Undone" : "Redone"}: ${taken}`);
}

export async function save(): Promise<void> {
  await keepDraft();
  const path = scenario.peek()?.source?.path;
  if (!path) {
    tell("done", "Every change is already kept in the board's folder. Download gives you a copy.");
    return;
  }
  try {
    await edit({ type: "save" });
  } catch (error) {
    if (!isRefusal(error, "confirm")) throw error;
    if ((await ask({ title: "Overwrite your file?", text: sentence(error.message), action: "Overwrite" })) === null)
      return;
    await edit({ type: "save", force: true });
  }
  tell("done", `Saved ${path}`);
}

export async function adopt(point: number): Promise<void> {
  await edit({ type: "adopt", point });
  show("schedule");
  tell("done", `Point ${point} of the front is now the schedule.`);
}

/** It is fetched first, since a plain link could not say why the server refused. */
export async function download(name: string): Promise<void> {
  await keepDraft();
  const id = scenario.peek()?.id;
  if (!id) return;
  const file = await api.file(id, name);
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: `${id}-${name}`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_DOWNLOAD_MS);
}
