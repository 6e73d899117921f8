import { useMemo } from "preact/hooks";
import type { Batch } from "../api/types";
import { ACCENT, INK } from "../gantt/looks";
import { axis, Plot, type PlotOptions } from "../parts/Plot";
import { figure } from "../wording";

type Profile = Batch["profiles"][number];

function SeriesPlot({ time, series }: { time: number[]; series: Profile["series"][number] }) {
  const { name, kind, values } = series;
  const options = useMemo(
    (): PlotOptions => ({
      scales: { x: { time: false } },
      axes: [axis(), { ...axis(), space: 22, size: 46 }],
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

/** Each control and state has a plot of its own, since their units differ. */
export function Profiles({ profiles, unit }: { profiles: Profile[]; unit: string }) {
  return profiles.map(({ title, time, series }) => (
    <section>
      <h3>{title}</h3>
      <p class="hint">Against the time into processing, in {unit}.</p>
      {series.map((each) => (
        <SeriesPlot time={time} series={each} />
      ))}
    </section>
  ));
}
