import { useLayoutEffect, useState } from "preact/hooks";
import { api } from "../api/client";
import type { Scenario, Table } from "../api/types";
import { type Batch, type Model, nameOf, type Task } from "../gantt/model";
import type { GanttView } from "../gantt/view";
import { Button } from "../parts/Button";
import { Choice, InstantField } from "../parts/fields";
import { Form } from "../parts/Form";
import { Icon } from "../parts/Icon";
import { Callout, Pending } from "../parts/states";
import { useLoaded } from "../state/loaded";
import { move, setPinned } from "../state/planning";
import { Panel } from "./Panel";

/** The rows of a route are the batch's tasks, and its stays in tanks between them. */
function stepsOf(model: Model, { tasks }: Batch, { columns, rows }: Table) {
  const left = new Set(tasks);
  return rows.map(({ cells }) => {
    const cell = (name: string) => cells[columns.findIndex(({ heading }) => heading === name)] ?? "";
    const task = [...left].find(({ row }) => model.rowName(row) === cell("Unit"));
    if (task) left.delete(task);
    const when = task ? model.clock.interval(task) : [...new Set([cell("Start"), cell("End")])].join(" to ");
    return { task, vessel: cell("Unit"), what: cell("Stage"), when, remarks: cell("Remarks") };
  });
}

function Route({ view, chosen, route }: { view: GanttView; chosen: Task; route: Table }) {
  const model = view.model.value;
  return (
    <ol class="route" aria-label="Route">
      {stepsOf(model, chosen.batch, route).map(({ task, vessel, what, when, remarks }) => (
        <li>
          <button
            type="button"
            disabled={!task}
            aria-current={task === chosen ? "step" : undefined}
            onClick={() => task && view.visit(task)}
          >
            <b>{vessel}</b> {what}
            {task?.pinned && (
              <span class="badge">
                <Icon name="pin" />
                pinned
              </span>
            )}
            <small>{when}</small>
            <small>{remarks}</small>
            {task?.was && (
              <small>
                Was on {model.rowName(task.was.row)}, {model.clock.instant(task.was.from)}
              </small>
            )}
          </button>
        </li>
      ))}
    </ol>
  );
}

function MoveForm({ model, task }: { model: Model; task: Task }) {
  const { clock } = model;
  const [unit, setUnit] = useState(model.rowName(task.row));
  const [start, setStart] = useState(clock.toField(task.from));
  useLayoutEffect(() => {
    setUnit(model.rowName(task.row));
    setStart(clock.toField(task.from));
  }, [task]);
  const submit = () =>
    move({ ...nameOf(task), unit, start: start === clock.toField(task.from) ? task.from : clock.fromField(start) });
  const allPinned = task.batch.tasks.every(({ pinned }) => pinned);
  return (
    <Form label="Move or pin the task" look="fields move pinned-down" submit={submit}>
      <Choice label="Unit" value={unit} set={setUnit} options={task.units.map((row) => model.rowName(row))} />
      <InstantField clock={clock} label="Start" value={start} set={setStart} required />
      <div class="actions">
        <Button type="submit">Move</Button>
        {!model.chart.network && (
          <>
            <Button icon="pin" onClick={() => setPinned(!task.pinned, nameOf(task))}>
              {task.pinned ? "Unpin task" : "Pin task"}
            </Button>
            <Button onClick={() => setPinned(!allPinned, { batch: task.batch.id })}>
              {allPinned ? "Unpin batch" : "Pin batch"}
            </Button>
          </>
        )}
      </div>
    </Form>
  );
}

export function BatchPanel({ scenario, view, task }: { scenario: Scenario; view: GanttView; task: Task }) {
  const { batch } = task;
  const model = view.model.value;
  const { value, error } = useLoaded(`${scenario.revision} ${batch.index}`, () => api.batch(scenario.id, batch.index));
  const details = value?.id === batch.id ? value : undefined;
  return (
    <Panel title={batch.id} onClose={() => view.choose(undefined)}>
      {!details && <Pending error={error} />}
      {details && (
        <>
          {details.why_late && <Callout tone="warning">{details.why_late}</Callout>}
          <dl class="facts">
            {details.facts.map(([heading, text]) => (
              <div>
                <dt>{heading}</dt>
                <dd>{text}</dd>
              </div>
            ))}
          </dl>
          <h3>Route</h3>
          <Route view={view} chosen={task} route={details.route} />
          {view.content.value.editing && <MoveForm model={model} task={task} />}
        </>
      )}
    </Panel>
  );
}
