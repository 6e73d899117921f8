import { useMemo } from "preact/hooks";
import { api } from "../api/client";
import type { Batch, Scenario } from "../api/types";
import { ACCENT, INK } from "../gantt/looks";
import type { GanttView } from "../gantt/view";
import { axis, Plot, type PlotOptions } from "../parts/Plot";
import { useLoaded } from "../state/loaded";
import { figure } from "../wording";

type Profile = Batch["profiles"][number];

function SeriesPlot({ time, series }: { time: number[]; series: Profile["series"][number] }) {
  const { name, kind, values } = series;
  const options = useMemo(
    (): PlotOptions => ({
      scales: { x: { time: false } },
      axes: [axis(), { ...axis(), space: 26 }],
      series: [{}, { stroke: kind === "control" ? ACCENT : INK, width: 1.8, points: { show: false } }],
    }),
    [kind],
  );
  const label = `${name}, from ${figure(values[0] ?? 0)} to ${figure(values.at(-1) ?? 0)}`;
  return (
    <figure class="profile">
      <figcaption>
        <b>{name}</b> {kind}, ends at {figure(values.at(-1) ?? 0)}
      </figcaption>
      <Plot label={label} options={options} data={[time, values]} />
    </figure>
  );
}

/**
 * Under the chart of a plant with dynamics: those of the chosen batch, or else of the first that has any. Each control and
 * state has a plot of its own, since their units differ.
 */
export function Profiles({ scenario, view }: { scenario: Scenario; view: GanttView }) {
  const model = view.model.value;
  const batch = [view.task.value?.batch, ...model.batches].find((each) => each?.hasProfile);
  const key = batch && !scenario.job ? `${scenario.revision} ${batch.index}` : null;
  const { value } = useLoaded(key, () => api.batch(scenario.id, batch?.index ?? 0));
  if (!key) return null;
  return (
    <section class="profiles" aria-label="Profiles" tabIndex={0}>
      {value?.profiles.map(({ title, time, series }) => (
        <div>
          <p>
            <b>
              {value.id}: {title}
            </b>{" "}
            <span class="hint">against the time into processing ({model.clock.unit})</span>
          </p>
          {series.map((each) => (
            <SeriesPlot time={time} series={each} />
          ))}
        </div>
      ))}
    </section>
  );
}
