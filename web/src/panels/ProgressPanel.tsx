import uPlot from "uplot";
import type { Job } from "../api/types";
import { ACCENT, INK } from "../gantt/looks";
import { Button } from "../parts/Button";
import { axis, Plot, type PlotOptions } from "../parts/Plot";
import { Pending } from "../parts/states";
import { cancelJob, job, stopping } from "../state/job";
import { figure, titled } from "../wording";
import { Panel } from "./Panel";

const steps = uPlot.paths.stepped?.({ align: 1 });
const OPTIONS: PlotOptions = {
  scales: { x: { time: false, range: (_plot, _least, most) => [0, Math.max(1, most)] } },
  axes: [axis("Seconds"), axis()],
  series: [
    {},
    { stroke: ACCENT, width: 2, paths: steps, points: { show: false } },
    { stroke: INK, width: 1.5, dash: [5, 4], paths: steps, points: { show: false } },
  ],
};

function Trace({ progress }: { progress: Job }) {
  const trace = [...progress.trace, [progress.seconds, progress.best, progress.bound]];
  const column = (index: number) => trace.map((point) => point[index] ?? null);
  const data: uPlot.AlignedData = [column(0).map((seconds) => seconds ?? 0), column(1), column(2)];
  return (
    <figure class="trace">
      <Plot label="The best value and the bound, against time" options={OPTIONS} data={data} />
      <figcaption>
        <i class="stroke" /> best so far <i class="stroke dashed" /> proven bound
      </figcaption>
    </figure>
  );
}

function Tiles({ progress }: { progress: Job }) {
  const shown = (value: number | null) => (value === null ? "–" : figure(value));
  const tiles =
    progress.type === "pareto"
      ? [["Points", figure(progress.points)]]
      : [
          [titled(progress.objective) || "Best", shown(progress.best)],
          ["Bound", shown(progress.bound)],
          ["Gap", progress.gap === null ? "–" : `${(100 * progress.gap).toFixed(1)}%`],
        ];
  return (
    <dl class="tiles">
      {[...tiles, ["Time", `${progress.seconds.toFixed(0)} s`]].map(([name, text]) => (
        <div>
          <dt>{name}</dt>
          <dd data-testid={name}>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

const TITLES = { solve: "Solving", reschedule: "Replanning", pareto: "Finding the front" };

export function ProgressPanel() {
  const progress = job.value;
  return (
    <Panel title={progress ? TITLES[progress.type] : "Starting"}>
      {progress ? <Tiles progress={progress} /> : <Pending text="Starting…" />}
      {progress && progress.trace.length > 0 && <Trace progress={progress} />}
      <p class="hint">
        {stopping.value
          ? "Stopping, and checking the result…"
          : "It ends by itself. Stop ends it now, and keeps the best so far."}
      </p>
      <Button onClick={cancelJob}>Cancel, and keep nothing</Button>
    </Panel>
  );
}
