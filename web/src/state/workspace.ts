// The folder's scenarios: making, opening and removing them.
import { signal } from "@preact/signals";
import { api } from "../api/client";
import type { NewScenario, Workspace } from "../api/types";
import { tell } from "./notice";
import { discardDraft, draft, errorsIn, keepDraft } from "./plant";
import { ask } from "./question";
import { address, go, HOME, route } from "./route";
import { edit } from "./scenario";

interface Named {
  id: string;
  name: string;
}

export const workspace = signal<Workspace | null>(null);

export async function refreshWorkspace(): Promise<void> {
  workspace.value = await api.workspace();
}

export async function createScenario(wanted: NewScenario): Promise<void> {
  const made = await api.create(wanted);
  await refreshWorkspace();
  go(address(made.id, errorsIn(made).length > 0 ? "plant" : "schedule"));
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^data:(.*,)?/s, ""));
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
}

export async function openFiles(files: File[]): Promise<void> {
  for (const file of files) await createScenario({ file: { name: file.name, base64: await base64Of(file) } });
}

export async function copyScenario({ id, name }: Named): Promise<void> {
  await keepDraft();
  const chosen = await ask({
    title: "Copy the scenario",
    text: "The copy has the same plant and schedule. Change it freely, and compare the two.",
    field: { label: "Name of the copy", value: `${name} (copy)` },
    action: "Copy",
  });
  if (chosen !== null) await createScenario({ copy: id, name: chosen });
}

export async function renameScenario({ id, name }: Named): Promise<void> {
  const chosen = await ask({ title: "Rename the scenario", field: { label: "Name", value: name }, action: "Rename" });
  if (chosen === null) return;
  await edit({ type: "rename", name: chosen }, id);
  await refreshWorkspace();
}

export async function deleteScenario({ id, name }: Named): Promise<void> {
  const text = `“${name}” will be removed from the board's folder, with its history. This cannot be undone.`;
  if ((await ask({ title: "Delete the scenario?", text, action: "Delete" })) === null) return;
  await api.remove(id);
  if (draft.peek()?.scenario === id) discardDraft();
  if (route.peek().scenario === id) go(HOME);
  await refreshWorkspace();
  tell("done", `Deleted “${name}”.`);
}
