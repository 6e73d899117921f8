import type { Scenario } from "../api/types";
import { Findings } from "../panels/Findings";
import { UnpinAll } from "../panels/SummaryPanel";
import { Button } from "../parts/Button";
import { Empty, Lines } from "../parts/states";
import { solve } from "../state/planning";
import { errorsIn } from "../state/plant";
import { show } from "../state/route";
import { counted, sentence } from "../wording";

export function PlantHasErrors({ scenario }: { scenario: Scenario }) {
  const errors = errorsIn(scenario);
  return (
    <Empty icon="error" title={`The plant has ${counted(errors.length, "error")}`}>
      <Lines lines={errors.slice(0, 5).map(({ line, cause }) => (line ? `Line ${line}: ${cause}` : sentence(cause)))} />
      <Button look="primary" onClick={() => show("plant")}>
        Edit the plant
      </Button>
    </Empty>
  );
}

/** Says why a scenario has no schedule, and what to do about it. */
export function Unsolved({ scenario }: { scenario: Scenario }) {
  if (errorsIn(scenario).length > 0) return <PlantHasErrors scenario={scenario} />;
  if (scenario.job) {
    return (
      <Empty title="The search is running">
        <p>This view fills in when it has ended.</p>
      </Empty>
    );
  }
  if (scenario.status === "infeasible") {
    return (
      <Empty icon="warning" title="No schedule can keep all the rules">
        <Findings findings={scenario.findings} />
        <div class="actions">
          <Button look="primary" onClick={() => show("plant")}>
            Edit the plant
          </Button>
          <Button onClick={() => show("orders")}>Edit the orders</Button>
          <UnpinAll scenario={scenario} />
        </div>
      </Empty>
    );
  }
  const gaveUp = scenario.status === "unknown";
  return (
    <Empty title={gaveUp ? "No schedule was found in time" : "No schedule yet"}>
      <p>
        {gaveUp
          ? "One may still exist. Give the search a longer time limit, under the arrow beside Solve."
          : "The chart appears as soon as the search has a first schedule, and improves while you watch."}
      </p>
      {gaveUp && <Lines lines={scenario.findings.flatMap(({ items }) => items)} />}
      <Button look="primary" icon="play" onClick={() => solve()}>
        Find a schedule
      </Button>
    </Empty>
  );
}
