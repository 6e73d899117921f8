import type { Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { Callout } from "../parts/states";
import { solve } from "../state/planning";
import { errorsIn } from "../state/plant";
import { show } from "../state/route";
import { shortTimes } from "../times";
import { sentence } from "../wording";

/** It is printed too, so that an outdated list does not reach the floor unmarked. */
export function StaleNotice({ scenario }: { scenario: Scenario }) {
  if (!scenario.stale || scenario.job) return null;
  const [error] = errorsIn(scenario);
  const [broken] = scenario.violations;
  return (
    <Callout tone="warning">
      <b>The plant has changed since this schedule was made.</b>{" "}
      {error ? sentence(error.cause) : broken && `${shortTimes(broken.message)}.`}{" "}
      <Button look="link" onClick={() => (error ? show("plant") : solve())}>
        {error ? "Mend the plant" : "Solve again"}
      </Button>
    </Callout>
  );
}
