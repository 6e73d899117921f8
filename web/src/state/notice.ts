// The one message at the foot of the page.
import { signal } from "@preact/signals";
import { NoAnswer, Refusal } from "../api/client";
import type { Problem } from "../api/types";
import { shortTimes } from "../times";
import { sentence } from "../wording";

export interface Notice {
  tone: "done" | "warning" | "error";
  text: string;
  details: string[];
  /** What to do about it. */
  remedy: string;
}

const MOST_DETAILS = 3;
const SHOWN_MS = 7000;

export const notice = signal<Notice | null>(null);

/** Good news goes away by itself; the rest stays until it is dismissed or replaced. */
export function tell(tone: Notice["tone"], text: string, details: string[] = [], remedy = ""): void {
  const more = details.length - MOST_DETAILS;
  const shown = more > 1 ? [...details.slice(0, MOST_DETAILS), `And ${more} more.`] : details;
  const told = { tone, text, details: shown, remedy };
  notice.value = told;
  if (tone !== "done") return;
  setTimeout(() => {
    if (notice.value === told) notice.value = null;
  }, SHOWN_MS);
}

/** What the refusal's `cause` has not said already. */
function detailsOf({ cause, diagnostics }: Problem): string[] {
  const others = diagnostics.filter((each) => !cause.includes(each.cause));
  return others.map((each) => `${each.key && `${each.key}: `}${sentence(each.cause)} ${sentence(each.fix)}`);
}

function tellRefusal(problem: Problem): void {
  const [text, details] =
    problem.code === "broken_rule"
      ? // These begin with a name, whose case must stay.
        [
          "That would break a rule, so nothing has changed.",
          problem.violations.map(({ message }) => shortTimes(message)),
        ]
      : [sentence(problem.cause), detailsOf(problem)];
  tell("error", text, [...new Set(details)], sentence(problem.fix));
}

export function complain(error: unknown): void {
  if (error instanceof Refusal) tellRefusal(error.problem);
  else if (error instanceof NoAnswer) tell("error", "That was not done: the server does not answer.");
  else tell("error", error instanceof Error ? error.message : String(error));
}

/** Runs something that the user asked for, and tells them if it fails. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch(complain);
}
