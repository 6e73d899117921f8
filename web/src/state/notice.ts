// The one message at the foot of the page.
import { signal } from "@preact/signals";
import { isRefusal, NoAnswer, Refusal } from "../api/client";
import type { Problem } from "../api/types";
import { sentence } from "../wording";

export interface Notice {
  tone: "done" | "warning" | "error";
  text: string;
  details: string[];
}

const MOST_DETAILS = 5;
const SHOWN_MS = 7000;

export const notice = signal<Notice | null>(null);

/** Good news goes away by itself; the rest stays until it is dismissed or replaced. */
export function tell(tone: Notice["tone"], text: string, details: string[] = []): void {
  const more = details.length - MOST_DETAILS;
  const told = { tone, text, details: more > 1 ? [...details.slice(0, MOST_DETAILS), `And ${more} more.`] : details };
  notice.value = told;
  if (tone !== "done") return;
  setTimeout(() => {
    if (notice.value === told) notice.value = null;
  }, SHOWN_MS);
}

/** What the refusal's `cause` has not said already. */
function detailsOf({ cause, fix, violations, diagnostics }: Problem): string[] {
  const others = diagnostics.filter((each) => !cause.includes(each.cause));
  const lines = [
    // These begin with a name, whose case must stay.
    ...violations.map(({ message }) => message),
    sentence(fix),
    ...others.map((each) => `${each.key && `${each.key}: `}${sentence(each.cause)} ${sentence(each.fix)}`),
  ];
  return [...new Set(lines)].filter(Boolean);
}

export function complain(error: unknown): void {
  if (isRefusal(error, "broken_rule"))
    tell("error", "That would break a rule, so nothing has changed.", detailsOf(error.problem));
  else if (error instanceof Refusal) tell("error", sentence(error.message), detailsOf(error.problem));
  else if (error instanceof NoAnswer) tell("error", "That was not done: the server does not answer.");
  else tell("error", error instanceof Error ? error.message : String(error));
}

/** Runs something that the user asked for, and tells them if it fails. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch(complain);
}
