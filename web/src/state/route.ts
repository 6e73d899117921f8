// The address holds the scenario and the view, so a reload or a bookmark comes back to them.
import { signal } from "@preact/signals";

export const VIEWS = {
  schedule: "Schedule",
  orders: "Orders",
  plant: "Plant",
  report: "Report",
  work: "Work lists",
  front: "Front",
  compare: "Compare",
} as const;

export type View = keyof typeof VIEWS;

interface Route {
  /** Null on the first page. */
  scenario: string | null;
  view: View;
  /** The unit of a work list, or the other scenario of a comparison. */
  subject: string | null;
}

function read(): Route {
  const [path = "", query] = location.hash.split("?");
  const [, scenario = "", view = ""] = path.split("/");
  return {
    scenario: /^[a-z0-9-]+$/.test(scenario) ? scenario : null,
    view: Object.hasOwn(VIEWS, view) ? (view as View) : "schedule",
    subject: new URLSearchParams(query).get("of"),
  };
}

export const HOME = "#/";
export const route = signal(read());

addEventListener("hashchange", () => (route.value = read()));

export function address(scenario: string, view: View = "schedule", subject?: string): string {
  return `#/${scenario}/${view}${subject === undefined ? "" : `?${new URLSearchParams({ of: subject }).toString()}`}`;
}

export function go(to: string): void {
  location.hash = to;
  route.value = read();
}

export function show(view: View, subject?: string): void {
  const { scenario } = route.peek();
  if (scenario) go(address(scenario, view, subject));
}
