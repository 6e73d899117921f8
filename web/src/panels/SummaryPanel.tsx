import type { Scenario } from "../api/types";
import type { Model } from "../gantt/model";
import { Button } from "../parts/Button";
import { seek } from "../state/planning";
import { edit } from "../state/scenario";
import { counted } from "../wording";
import { Findings } from "./Findings";
import { Panel } from "./Panel";

const MOST_LATE = 5;

export function UnpinAll({ scenario }: { scenario: Scenario }) {
  if (scenario.pins.length === 0) return null;
  return (
    <Button icon="pin" onClick={() => edit({ type: "unpin" })}>
      Remove {counted(scenario.pins.length, "pin")}
    </Button>
  );
}

function LatestOrders({ model }: { model: Model }) {
  const late = new Map(
    model.batches.filter(({ lateBy }) => lateBy > 0).map(({ order, lateBy }) => [order ?? "", lateBy]),
  );
  const latest = [...late].sort(([, one], [, other]) => other - one).slice(0, MOST_LATE);
  return (
    <ul class="lines">
      {latest.map(([order, lateBy]) => (
        <li>
          <Button look="link" title="Show why" onClick={() => seek(order)}>
            {order}
          </Button>{" "}
          is {model.clock.length(lateBy)} late
        </li>
      ))}
    </ul>
  );
}

export function SummaryPanel({ scenario, model }: { scenario: Scenario; model: Model }) {
  return (
    <Panel title="Summary">
      <Findings findings={scenario.findings} extras={{ Orders: <LatestOrders model={model} /> }} />
      <UnpinAll scenario={scenario} />
      <p class="hint">Click a task for its route. Drag it to another time or unit. Ctrl and the wheel zoom.</p>
    </Panel>
  );
}
