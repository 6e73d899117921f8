import type { Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { Choice, TextField } from "../parts/fields";
import { Popup } from "../parts/Popup";
import { settings, stopJob, stopping } from "../state/job";
import { solve } from "../state/planning";
import { titled } from "../wording";

function Settings({ scenario }: { scenario: Scenario }) {
  const field = (key: keyof typeof settings.value, label: string) => ({
    label,
    value: settings.value[key],
    set: (value: string) => (settings.value = { ...settings.value, [key]: value }),
  });
  const objective = field("objective", "Objective");
  return (
    <div class="fields settings">
      <Choice
        {...objective}
        value={objective.value || (scenario.objective ?? "")}
        options={scenario.objectives.map((name) => [name, titled(name)])}
      />
      <TextField
        {...field("time_limit", "Time limit (s)")}
        type="number"
        min={0}
        step="any"
        placeholder="until it stalls"
      />
      <TextField {...field("work_limit", "Work limit")} type="number" min={1} placeholder="none" />
      <TextField {...field("threads", "Threads")} type="number" min={1} placeholder="all" />
      <TextField {...field("seed", "Seed")} type="number" min={0} placeholder="0" />
      <p class="hint">
        The limits also hold for replanning and for fronts. Solve goes on from the present schedule, and keeps the pins.
      </p>
      <Button disabled={scenario.job !== null} onClick={() => solve(true)}>
        Solve from scratch
      </Button>
    </div>
  );
}

export function SolveButton({ scenario }: { scenario: Scenario }) {
  const running = scenario.job !== null;
  return (
    <div class="joined solve">
      <Button
        look="primary"
        icon={running ? "stop" : "play"}
        title={running ? "Stop, and keep the best so far (Ctrl+Enter)" : "Solve (Ctrl+Enter)"}
        onClick={() => (running ? stopJob() : solve())}
      >
        {!running ? "Solve" : stopping.value ? "Stopping" : "Stop"}
      </Button>
      <Popup label="Search settings" look="primary" align="right">
        <Settings scenario={scenario} />
      </Popup>
    </div>
  );
}
