import { useSignal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { api } from "../api/client";
import type { Chart, Front, Scenario } from "../api/types";
import { Gantt, useGanttView } from "../gantt/Gantt";
import { Legend } from "../gantt/Legend";
import { modelOf, type Span, type TaskName } from "../gantt/model";
import { ZoomButtons } from "../gantt/ZoomButtons";
import { ProgressPanel } from "../panels/ProgressPanel";
import { Button } from "../parts/Button";
import { Choice } from "../parts/fields";
import { Form } from "../parts/Form";
import { Empty, Lines, Pending } from "../parts/states";
import { startJob } from "../state/job";
import { useLoaded } from "../state/loaded";
import { adopt } from "../state/planning";
import { errorsIn } from "../state/plant";
import { counted, figure, titled } from "../wording";
import { Figures } from "./Figures";
import { FrontPlot } from "./FrontPlot";
import { Unsolved } from "./Unsolved";

const ORDINALS = ["Trade", "against", "and"];

function Search({ scenario, front }: { scenario: Scenario; front?: Front }) {
  const first = scenario.objective ?? "makespan";
  const usual = [first, first === "makespan" ? "cost" : "makespan"];
  const [wanted, setWanted] = useState(front?.objectives.map(({ name }) => name) ?? usual);
  const options = scenario.objectives.map((name): [string, string] => [name, titled(name)]);
  return (
    <Form
      label="Objectives of the front"
      look="toolbar"
      submit={() => startJob({ type: "pareto", objectives: wanted.filter(Boolean) })}
    >
      {ORDINALS.map((label, place) => (
        <Choice
          label={label}
          value={wanted[place] ?? ""}
          options={place === 2 ? [["", "Nothing else"], ...options] : options}
          set={(name) => setWanted(ORDINALS.map((_label, at) => (at === place ? name : (wanted[at] ?? ""))))}
        />
      ))}
      <Button type="submit" icon="play" disabled={scenario.job !== null}>
        Find the front
      </Button>
      <span class="grow" />
      {front && (
        <p class="hint">
          {counted(front.points.length, "point")}, {front.exact ? "proven to be the whole front" : "the best found"}
        </p>
      )}
    </Form>
  );
}

function Points({ front, point, choose }: { front: Front; point: number; choose: (point: number) => void }) {
  const current = useRef<HTMLTableRowElement>(null);
  useEffect(() => current.current?.scrollIntoView({ block: "nearest" }), [point]);
  return (
    <div class="scrolls">
      <table class="data points" aria-label="Points of the front">
        <thead>
          <tr>
            <th scope="col">Point</th>
            {front.objectives.map(({ heading }) => (
              <th scope="col" class="number">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {front.points.map((values, index) => (
            <tr
              ref={index === point ? current : undefined}
              class={index === point ? "current" : ""}
              onClick={() => choose(index)}
            >
              <td>
                <label class="tick">
                  <input type="radio" name="point" aria-label={`Point ${index}`} checked={index === point} />
                  {index} {index === front.nearest_utopia && "◇"} {index === front.farthest_from_nadir && "□"}
                </label>
              </td>
              {values.map((value) => (
                <td class="number">{figure(value)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Preview({ chart, point }: { chart: Chart; point: number }) {
  const model = modelOf(chart);
  // The axis only grows, so that a shorter schedule looks shorter.
  const latest = useRef(0);
  latest.current = Math.max(latest.current, model.window.to);
  const window = { from: model.window.from, to: latest.current };
  const view = useGanttView({ model, window }, useSignal<Span | null>(null), useSignal<TaskName | null>(null));
  return (
    <section class="sheet">
      <div class="toolbar">
        <h2>Point {point}</h2>
        <Figures figures={chart.figures} />
        <ZoomButtons view={view} />
        <Button look="primary" icon="done" onClick={() => adopt(point)}>
          Adopt this point
        </Button>
      </div>
      <Gantt view={view} label={`Schedule of point ${point}`} />
      <Legend model={model} />
    </section>
  );
}

function Explorer({ scenario, front }: { scenario: Scenario; front: Front }) {
  const [point, choose] = useState(front.nearest_utopia);
  const [pair, setPair] = useState<[number, number]>([0, 1]);
  const preview = useLoaded(String(point), async () => ({ point, chart: await api.pointChart(scenario.id, point) }));
  const nameOf = (objective: number) => titled(front.objectives[objective]?.name ?? "");
  const third = front.objectives.find((_objective, index) => !pair.includes(index));
  const pairs = [
    [0, 1],
    [0, 2],
    [1, 2],
  ] as [number, number][];
  return (
    <div class="columns">
      <section class="front" aria-label="The front">
        {front.objectives.length > 2 && (
          <Choice
            label="Plot"
            value={pair.join()}
            options={pairs.map(([across, upright]) => [
              `${across},${upright}`,
              `${nameOf(upright)} by ${nameOf(across).toLowerCase()}`,
            ])}
            set={(value) => setPair(pairs.find((each) => each.join() === value) ?? pair)}
          />
        )}
        <FrontPlot front={front} pair={pair} point={point} choose={choose} />
        <p class="hint">
          ◇ nearest to utopia, □ farthest from the nadir. The ring is on your choice.
          {third && ` Darker points have a better ${titled(third.name).toLowerCase()}.`}
        </p>
        <Lines lines={front.notes} />
        <Points front={front} point={point} choose={choose} />
      </section>
      {preview.value ? <Preview {...preview.value} /> : <Pending error={preview.error} />}
    </div>
  );
}

function Findable({ scenario }: { scenario: Scenario }) {
  const key = scenario.has_front && !scenario.job ? String(scenario.revision) : null;
  const { value, error } = useLoaded(key, async () => ({ key, front: await api.front(scenario.id) }));
  const front = value?.key === key ? value.front : undefined;
  return (
    <div class="view">
      <Search key={front?.objectives.map(({ name }) => name).join()} scenario={scenario} front={front} />
      {scenario.job ? (
        <div class="columns">
          <Pending text="The search is running…" />
          <ProgressPanel />
        </div>
      ) : front ? (
        <Explorer key={key} scenario={scenario} front={front} />
      ) : key ? (
        <Pending error={error} />
      ) : (
        <Empty title="What does one goal cost in another?">
          <p>
            Choose two or three objectives above. The front is the set of schedules in which none can improve unless
            another gets worse. Look through them, and adopt the one that suits you.
          </p>
        </Empty>
      )}
    </div>
  );
}

export function FrontView({ scenario }: { scenario: Scenario }) {
  const hopeless = errorsIn(scenario).length > 0 || (scenario.status === "infeasible" && !scenario.job);
  return hopeless ? <Unsolved scenario={scenario} /> : <Findable scenario={scenario} />;
}
