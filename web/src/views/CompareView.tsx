import { signal, useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api } from "../api/client";
import type { Chart, Figure, Scenario } from "../api/types";
import { Gantt, useGanttView } from "../gantt/Gantt";
import { Legend } from "../gantt/Legend";
import { modelOf, type Span, type TaskName } from "../gantt/model";
import type { GanttView } from "../gantt/view";
import { ZoomButtons } from "../gantt/ZoomButtons";
import { Button } from "../parts/Button";
import { Choice, Tick } from "../parts/fields";
import { Empty, Pending } from "../parts/states";
import { useLoaded } from "../state/loaded";
import { address, go, route, show } from "../state/route";
import { copyScenario, workspace } from "../state/workspace";
import { counted, figure } from "../wording";
import { StatusBadge, telling } from "./Figures";
import { Unsolved } from "./Unsolved";

interface Side {
  scenario: Scenario;
  chart: Chart;
}

const stacked = signal(false);
const showsChanges = signal(true);

function Difference({ first, second }: { first?: Figure; second?: Figure }) {
  if (!first || !second) return <td class="number">–</td>;
  const change = second.value - first.value;
  if (Math.abs(change) <= 1e-9 * Math.max(1, Math.abs(first.value))) return <td class="number hint">same</td>;
  const verdict = change < 0 === (first.better === "lower") ? "better" : "worse";
  return (
    <td class={`number ${verdict}`}>
      {change > 0 ? "+" : "−"}
      {figure(Math.abs(change))} {verdict}
    </td>
  );
}

function FigureTable({ sides }: { sides: [Side, Side] }) {
  // A heading has the unit in it, so figures in different units are not set against each other.
  const headings = [...new Set(sides.flatMap(({ chart }) => telling(chart.figures).map(({ heading }) => heading)))];
  const figureOf = ({ chart }: Side, wanted: string) => chart.figures.find(({ heading }) => heading === wanted);
  return (
    <div class="compared-figures">
      <table class="data" aria-label="Figures">
        <thead>
          <tr>
            <th scope="col">Scenario</th>
            {headings.map((heading) => (
              <th scope="col" class="number">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sides.map((side, index) => (
            <tr>
              <th scope="row">
                <span class="letter">{"AB"[index]}</span> {side.scenario.name}
              </th>
              {headings.map((heading) => {
                const found = figureOf(side, heading);
                return <td class="number">{found ? figure(found.value) : "–"}</td>;
              })}
            </tr>
          ))}
          <tr>
            <th scope="row">B against A</th>
            {headings.map((heading) => (
              <Difference first={figureOf(sides[0], heading)} second={figureOf(sides[1], heading)} />
            ))}
          </tr>
        </tbody>
      </table>
    </div>
  );
}

function changesText({ changes }: Chart): string {
  if (!changes) return "";
  const { moved, added, dropped } = changes;
  const parts = [
    moved.length > 0 && `${counted(moved.length, "task")} moved`,
    added.length > 0 && `${counted(added.length, "batch", "batches")} new`,
    dropped.length > 0 && `${counted(dropped.length, "batch", "batches")} gone`,
  ];
  return parts.filter(Boolean).join(", ") || "No task differs";
}

/** Where the rows do not all fit, two charts of the same units show the same ones. */
function useScrollingTogether(one: GanttView, other: GanttView): void {
  useEffect(() => {
    const rowsOf = ({ model }: GanttView) => JSON.stringify(model.peek().rows.map(({ name }) => name));
    const lead = (leader: GanttView, follower: GanttView) =>
      leader.scrolled.subscribe((top) => {
        if (top === follower.scrolled.peek() || rowsOf(leader) !== rowsOf(follower)) return;
        follower.scrollTo(top);
      });
    const stops = [lead(one, other), lead(other, one)];
    return () => stops.forEach((stop) => stop());
  }, [one, other]);
}

function Charts({ sides }: { sides: [Side, Side] }) {
  const [first, second] = [modelOf(sides[0].chart), modelOf(sides[1].chart)];
  const [span, otherSpan] = [useSignal<Span | null>(null), useSignal<Span | null>(null)];
  const chosen = useSignal<TaskName | null>(null);
  const together = first.clock.agreesWith(second.clock);
  const both = {
    from: Math.min(first.window.from, second.window.from),
    to: Math.max(first.window.to, second.window.to),
  };
  const sameColours = JSON.stringify(first.chart.products) === JSON.stringify(second.chart.products);
  const window = together ? both : undefined;
  const views = [
    useGanttView({ model: first, window }, span, chosen),
    useGanttView({ model: second, window, showsChanges: showsChanges.value }, together ? span : otherSpan, chosen),
  ] as const;
  useScrollingTogether(...views);
  return (
    <>
      <div class={`compared ${stacked.value ? "stacked" : ""} ${together ? "together" : ""}`}>
        {([0, 1] as const).map((index) => {
          const { scenario, chart } = sides[index];
          return (
            <section class="sheet">
              <div class="toolbar">
                <h2>
                  <span class="letter">{"AB"[index]}</span> {scenario.name}
                </h2>
                {scenario.stale && <StatusBadge status="stale" />}
                <p class="hint grow">{index === 1 && changesText(chart)}</p>
                {(index === 0 || !together || !stacked.value) && <ZoomButtons view={views[index]} />}
              </div>
              <Gantt view={views[index]} label={`Schedule of ${scenario.name}`} />
              {!sameColours && <Legend model={modelOf(chart)} showsChanges={index === 1 && showsChanges.value} />}
            </section>
          );
        })}
      </div>
      {sameColours && <Legend model={second} showsChanges={showsChanges.value} />}
    </>
  );
}

function Comparison({ first, otherId }: { first: Side; otherId: string }) {
  const { value, error } = useLoaded(String(first.scenario.revision), async () => {
    const scenario = await api.scenario(otherId);
    return { scenario, chart: scenario.chart && (await api.chartAgainst(otherId, first.scenario.id)) };
  });
  if (!value) return <Pending error={error} />;
  const { scenario, chart } = value;
  if (!chart) {
    return (
      <Empty title={`“${scenario.name}” has no schedule`}>
        <Button onClick={() => go(address(otherId))}>Open it</Button>
      </Empty>
    );
  }
  return (
    <>
      <FigureTable sides={[first, { scenario, chart }]} />
      <Charts sides={[first, { scenario, chart }]} />
    </>
  );
}

export function CompareView({ scenario }: { scenario: Scenario }) {
  if (!scenario.chart) return <Unsolved scenario={scenario} />;
  const others = workspace.value?.scenarios.filter(({ id }) => id !== scenario.id) ?? [];
  // A copy's name usually begins like that of its original.
  const likeness = ({ name }: { name: string }) => {
    let letters = 0;
    while (letters < name.length && name[letters] === scenario.name[letters]) letters++;
    return letters;
  };
  const [likeliest] = [...others].sort((one, another) => likeness(another) - likeness(one));
  const other = others.find(({ id }) => id === route.value.subject) ?? likeliest;
  if (!other) {
    return (
      <Empty title="There is nothing to compare with yet">
        <p>Copy this scenario, change the copy, and come back to see the two side by side.</p>
        <Button look="primary" onClick={() => copyScenario(scenario)}>
          Copy this scenario
        </Button>
      </Empty>
    );
  }
  return (
    <div class="view">
      <div class="toolbar">
        <Choice
          label="Compare with"
          value={other.id}
          options={others.map(({ id, name }) => [id, name])}
          set={(id) => show("compare", id)}
        />
        <Button onClick={() => go(address(other.id, "compare", scenario.id))}>Swap A and B</Button>
        <span class="grow" />
        <Tick checked={showsChanges.value} set={(checked) => (showsChanges.value = checked)}>
          Mark differences
        </Tick>
        <Tick checked={stacked.value} set={(checked) => (stacked.value = checked)}>
          One above the other
        </Tick>
      </div>
      <Comparison key={other.id} first={{ scenario, chart: scenario.chart }} otherId={other.id} />
    </div>
  );
}
