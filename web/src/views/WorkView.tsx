import { api } from "../api/client";
import type { Chart, Scenario } from "../api/types";
import { modelOf, type Row } from "../gantt/model";
import { Button } from "../parts/Button";
import { DataTable } from "../parts/DataTable";
import { Empty, Pending } from "../parts/states";
import { useLoaded } from "../state/loaded";
import { route } from "../state/route";
import { StaleNotice } from "./StaleNotice";
import { Subjects } from "./Subjects";
import { Unsolved } from "./Unsolved";

function jobsOn(row: Row): number {
  return row.kind === "unit" ? row.tasks.items.length : row.bars.items.filter(({ kind }) => kind !== "cleaning").length;
}

function WorkList({ scenario, row }: { scenario: Scenario; row: Row }) {
  const { value: table, error } = useLoaded(String(scenario.revision), () => api.workList(scenario.id, row.index));
  return (
    <article class="paper">
      <header>
        <div class="grow">
          <h2>Work list of {row.name}</h2>
          <p class="hint">
            {scenario.name}
            <span class="paper-only">, revision {scenario.revision}</span>
          </p>
        </div>
        <Button icon="print" disabled={!table} onClick={() => print()}>
          Print
        </Button>
      </header>
      <StaleNotice scenario={scenario} />
      {!table ? (
        <Pending error={error} />
      ) : table.total > 0 ? (
        <DataTable table={table} doneBoxes />
      ) : (
        <Empty title="It has no work in this schedule" />
      )}
    </article>
  );
}

function WorkLists({ scenario, chart }: { scenario: Scenario; chart: Chart }) {
  const vessels = modelOf(chart).rows.filter(({ kind }) => kind === "unit" || kind === "tank");
  const row = vessels.find(({ name }) => name === route.value.subject) ?? vessels[0];
  if (!row) return null;
  return (
    <div class="columns">
      <Subjects
        label="Units and tanks"
        current={row.name}
        subjects={vessels.map((each) => [each.name, jobsOn(each)])}
      />
      <WorkList key={row.name} scenario={scenario} row={row} />
    </div>
  );
}

export function WorkView({ scenario }: { scenario: Scenario }) {
  return scenario.chart ? <WorkLists scenario={scenario} chart={scenario.chart} /> : <Unsolved scenario={scenario} />;
}
