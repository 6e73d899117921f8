import { api } from "../api/client";
import type { Scenario } from "../api/types";
import { Button } from "../parts/Button";
import { DataTable } from "../parts/DataTable";
import { Pending } from "../parts/states";
import { useLoaded } from "../state/loaded";
import { route } from "../state/route";
import { StaleNotice } from "./StaleNotice";
import { Subjects } from "./Subjects";
import { Unsolved } from "./Unsolved";

export function ReportView({ scenario }: { scenario: Scenario }) {
  const { value: tables, error } = useLoaded(scenario.chart && String(scenario.revision), () =>
    api.tables(scenario.id),
  );
  if (!scenario.chart) return <Unsolved scenario={scenario} />;
  const table = tables?.find(({ heading }) => heading === route.value.subject) ?? tables?.[0];
  if (!tables || !table) return <Pending error={error} />;
  return (
    <div class="columns">
      <Subjects
        label="Tables"
        current={table.heading}
        subjects={tables.map(({ heading, total }) => [heading, total])}
      />
      <article class="paper">
        <header>
          <div class="grow">
            <h2>{table.heading}</h2>
            <p class="hint">{scenario.name}</p>
          </div>
          <Button icon="print" onClick={() => print()}>
            Print
          </Button>
        </header>
        <StaleNotice scenario={scenario} />
        <DataTable key={table.heading} table={table} />
      </article>
    </div>
  );
}
