import { signal, useSignalEffect } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Chart, Scenario } from "../api/types";
import { Gantt, useGanttView } from "../gantt/Gantt";
import { Legend } from "../gantt/Legend";
import { type Model, modelOf, nameOf } from "../gantt/model";
import type { Sketch } from "../gantt/paint-notes";
import type { Editing, GanttView } from "../gantt/view";
import { ZoomButtons } from "../gantt/ZoomButtons";
import { BatchPanel } from "../panels/BatchPanel";
import { Profiles } from "../panels/Profiles";
import { ProgressPanel } from "../panels/ProgressPanel";
import { ReplanPanel } from "../panels/ReplanPanel";
import { SummaryPanel } from "../panels/SummaryPanel";
import { Button } from "../parts/Button";
import { Tick } from "../parts/fields";
import { Form } from "../parts/Form";
import { Pending } from "../parts/states";
import { type Happenings, happenings, report } from "../state/events";
import { liveChart } from "../state/job";
import { attempt, complain, tell } from "../state/notice";
import { chosen, move, setPinned, sought, span } from "../state/planning";
import { Figures } from "./Figures";
import { StaleNotice } from "./StaleNotice";
import { Unsolved } from "./Unsolved";

const MOST_TASKS_FITTED = 2500;
const TASKS_AT_FIRST = 400;

const showsChanges = signal(true);
const showsSummary = signal(true);

/** The planner's clock if the schedule is running by it, and else the earliest instant that replanning allows. */
function likelyNow({ clock, chart, window }: Model): number {
  const [earliest, present] = [chart.now ?? 0, clock.present()];
  return present !== null && present >= earliest && present <= window.to ? present : earliest;
}

function editingOf(model: Model): Editing {
  const { clock } = model;
  const moving: Editing = { move: (wanted) => move(wanted).catch(complain) };
  if (model.chart.network) return moving;
  return {
    ...moving,
    togglePin: (task) => attempt(() => setPinned(!task.pinned, nameOf(task))),
    markBreakdown: (place) => {
      const [from, to] = [clock.toField(place.from), clock.toField(place.to)];
      // If the clock does not tell, the breakdown is taken to be news.
      const now = likelyNow(model) === clock.present() ? likelyNow(model) : Math.max(place.from, likelyNow(model));
      report(clock.toField(now), { type: "breakdown", unit: model.rowName(place.row), from, to });
    },
  };
}

function sketchOf({ clock, rows }: Model, { now, incidents }: Happenings): Sketch {
  const breakdowns = incidents
    .filter((incident) => incident.type === "breakdown")
    .map(({ unit, from, to }) => ({
      row: rows.findIndex(({ name }) => name === unit),
      from: clock.fromField(from),
      to: clock.fromField(to),
    }));
  return { now: clock.fromField(now), breakdowns: breakdowns.filter(({ from, to }) => to > from) };
}

/** Each search for the same text goes on to the next batch. */
function find(view: GanttView, text: string): boolean {
  const found = view.model.peek().search(text);
  const current = found.findIndex((batch) => batch === view.task.peek()?.batch);
  const task = found[(current + 1) % found.length]?.tasks[0];
  if (task) view.visit(task);
  else tell("warning", `The chart has no batch, order or product called “${text}”.`);
  return !!task;
}

function FindField({ view }: { view: GanttView }) {
  const [text, setText] = useState("");
  const submit = () => text && find(view, text) && view.scroller?.focus();
  return (
    <Form submit={submit}>
      <input
        id="find"
        type="search"
        aria-label="Find a batch, order or product"
        placeholder="Find a batch or order"
        autocomplete="off"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onFocus={(event) => event.currentTarget.select()}
      />
    </Form>
  );
}

function SidePanel({ scenario, view }: { scenario: Scenario; view: GanttView }) {
  const [task, happened] = [view.task.value, happenings.value];
  if (scenario.job) return <ProgressPanel />;
  if (happened) return <ReplanPanel scenario={scenario} model={view.model.value} happened={happened} task={task} />;
  if (!showsSummary.value) return null;
  return task ? (
    <BatchPanel scenario={scenario} view={view} task={task} />
  ) : (
    <SummaryPanel scenario={scenario} model={view.model.value} />
  );
}

/** A chart too crowded to read opens on its first days, and any chart on the batch that another view has pointed to. */
function useOpening(view: GanttView): void {
  useLayoutEffect(() => {
    const { tasks, window, chart } = view.model.value;
    if (span.value || tasks.length <= MOST_TASKS_FITTED) return;
    view.showFrom(chart.now ?? window.from, ((window.to - window.from) * TASKS_AT_FIRST) / tasks.length);
  }, [view]);
  useSignalEffect(() => {
    const name = sought.value;
    if (name === null || view.size.value.width === 0) return;
    sought.value = null;
    view.choose(undefined);
    find(view, name);
    view.scroller?.focus();
  });
}

function Board({ scenario, chart }: { scenario: Scenario; chart: Chart }) {
  const model = modelOf(chart);
  const editable = !scenario.job && !scenario.stale;
  const content = {
    model,
    editing: editable ? editingOf(model) : undefined,
    sketch: happenings.value ? sketchOf(model, happenings.value) : undefined,
    showsChanges: showsChanges.value,
  };
  const view = useGanttView(content, span, chosen);
  useOpening(view);
  return (
    <div class="view">
      <div class="toolbar">
        <Figures
          figures={chart.figures}
          status={scenario.job ? "running" : scenario.stale ? "stale" : scenario.status}
        />
        {chart.changes && (
          <Tick checked={showsChanges.value} set={(checked) => (showsChanges.value = checked)}>
            Mark changes
          </Tick>
        )}
        <FindField view={view} />
        <ZoomButtons view={view} />
        {!chart.network && (
          <Button
            icon="bolt"
            title="Enter a breakdown, a rush order, a cancellation or a delay"
            disabled={!editable}
            onClick={() => report(model.clock.toField(likelyNow(model)))}
          >
            Replan
          </Button>
        )}
        <Button
          icon="panel"
          label="Side panel"
          pressed={showsSummary.value}
          onClick={() => (showsSummary.value = !showsSummary.value)}
        />
      </div>
      <StaleNotice scenario={scenario} />
      <div class="columns">
        <div class="sheet">
          <Gantt view={view} label="Schedule" />
          <Legend model={model} showsChanges={showsChanges.value} />
          <Profiles scenario={scenario} view={view} />
        </div>
        <SidePanel scenario={scenario} view={view} />
      </div>
    </div>
  );
}

export function ScheduleView({ scenario }: { scenario: Scenario }) {
  const chart = liveChart.value ?? scenario.chart;
  if (chart) return <Board scenario={scenario} chart={chart} />;
  if (!scenario.job) return <Unsolved scenario={scenario} />;
  return (
    <div class="columns">
      <Pending text="Looking for a first schedule…" />
      <ProgressPanel />
    </div>
  );
}
