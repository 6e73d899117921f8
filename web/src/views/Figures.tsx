import type { Figure, Scenario } from "../api/types";
import { Icon } from "../parts/Icon";
import { figure, titled } from "../wording";

type Status = Scenario["status"] | "running" | "stale";

const WORDS: Record<Status, string> = {
  none: "Not solved",
  optimal: "Proven best",
  feasible: "Keeps all rules",
  infeasible: "Infeasible",
  unknown: "None found",
  running: "Searching",
  stale: "Out of date",
};

export function StatusBadge({ status }: { status: Status }) {
  const good = status === "optimal" || status === "feasible";
  return (
    <span class={`badge ${status === "running" ? "" : good ? "done" : "warning"}`} data-testid="status">
      {status === "running" ? <i class="spinner" /> : <Icon name={good ? "done" : "warning"} />}
      {WORDS[status]}
    </span>
  );
}

/** The objective, and the others that are not 0, as those are for which the plant has no data. */
export function telling(figures: Figure[]): Figure[] {
  return figures.filter(({ value }, index) => index === 0 || value !== 0);
}

/** As many as fit on one line. */
export function Figures({ figures, status }: { figures: Figure[]; status?: Status }) {
  return (
    <div class="figures">
      {status && <StatusBadge status={status} />}
      <dl>
        {telling(figures).map(({ name, value, text }) => (
          <div>
            <dt>{titled(name)}</dt>
            <dd>{text.replace(/^-?[\d.]+(?= |$)/, figure(value))}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
