import { useLayoutEffect } from "preact/hooks";
import type { Plant, Scenario } from "../api/types";
import type { Model, Task } from "../gantt/model";
import { Button } from "../parts/Button";
import { Choice, InstantField, TextField } from "../parts/fields";
import { Form } from "../parts/Form";
import { Pending } from "../parts/states";
import { type Happenings, happenings, type Incident, replan } from "../state/events";
import { usePlant } from "../state/plant";
import { freeName } from "../wording";
import { Panel } from "./Panel";

const TITLES = { breakdown: "Breakdown", order: "Rush order", cancel: "Cancellation", delay: "Delay" };
/** A browser is slow to offer more names than this. Any other can still be typed. */
const MOST_SUGGESTED = 1000;

interface Setting {
  model: Model;
  plant: Plant;
}

function Suggestions({ id, names }: { id: string; names: (string | undefined)[] }) {
  return (
    <datalist id={id}>
      {names.slice(0, MOST_SUGGESTED).map((name) => (
        <option value={name} />
      ))}
    </datalist>
  );
}

function IncidentFields({
  incident,
  set,
  model,
  plant,
}: Setting & { incident: Incident; set: (incident: Incident) => void }) {
  const { clock } = model;
  const field = <Of extends Incident>(of: Of, key: keyof Of, label: string) => ({
    label,
    value: of[key] as string,
    set: (value: string) => set({ ...of, [key]: value }),
  });
  switch (incident.type) {
    case "breakdown":
      return (
        <>
          <Choice {...field(incident, "unit", "Unit")} options={plant.units} />
          <InstantField {...field(incident, "from", "From")} clock={clock} required />
          <InstantField {...field(incident, "to", "Until")} clock={clock} required />
        </>
      );
    case "order":
      return (
        <>
          <TextField {...field(incident, "id", "Order")} required />
          <Choice {...field(incident, "product", "Product")} options={plant.products} />
          <TextField {...field(incident, "batches", "Batches")} type="number" min={1} required />
          <InstantField {...field(incident, "due", "Due")} clock={clock} />
          <TextField {...field(incident, "weight", "Weight")} type="number" min={0} step="any" placeholder="1" />
        </>
      );
    case "cancel":
      return <TextField {...field(incident, "id", "Order")} list="order-names" required />;
    case "delay":
      return (
        <>
          <TextField {...field(incident, "batch", "Batch")} list="batch-names" required />
          <TextField {...field(incident, "stage", "Stage")} type="number" min={1} required />
          <InstantField {...field(incident, "process_end", "Ready at")} clock={clock} required />
        </>
      );
  }
}

/** Filled in from the chosen task, where that helps. */
function blank(
  type: Incident["type"],
  { now, incidents }: Happenings,
  { model, plant }: Setting,
  task?: Task,
): Incident {
  switch (type) {
    case "breakdown":
      return { type, unit: task ? model.rowName(task.row) : (plant.units[0] ?? ""), from: now, to: "" };
    case "order": {
      const entered = incidents.map((each) => (each.type === "order" ? each.id : undefined));
      const id = freeName("RUSH", [...(plant.orders ?? []).map((order) => order.id), ...entered]);
      return { type, id, product: plant.products[0] ?? "", batches: "1", due: "", weight: "" };
    }
    case "cancel":
      return { type, id: task?.batch.order ?? "" };
    case "delay":
      return { type, batch: task?.batch.id ?? "", stage: String(task?.stage ?? 1), process_end: "" };
  }
}

function ReplanForm({ happened, task, ...setting }: Setting & { happened: Happenings; task?: Task }) {
  const { incidents } = happened;
  const { model, plant } = setting;
  const change = (changed: Partial<Happenings>) => (happenings.value = { ...happened, ...changed });
  const replace = (index: number, ...others: Incident[]) =>
    change({ incidents: incidents.flatMap((incident, at) => (at === index ? others : [incident])) });
  useLayoutEffect(() => {
    const groups = document.querySelectorAll(".replan fieldset, .replan");
    groups[groups.length - 1]?.querySelector<HTMLElement>("input, select")?.focus();
  }, [incidents.length]);
  return (
    <Form look="fields replan" submit={() => replan(happened)}>
      <InstantField clock={model.clock} label="Now" value={happened.now} set={(now) => change({ now })} required />
      <p class="hint">Whatever began before now stays as it is.</p>
      {incidents.map((incident, index) => (
        <fieldset class="fields">
          <legend>{TITLES[incident.type]}</legend>
          <IncidentFields {...setting} incident={incident} set={(changed) => replace(index, changed)} />
          <Button icon="close" look="quiet" label="Remove this event" onClick={() => replace(index)} />
        </fieldset>
      ))}
      <div class="adders" role="group" aria-label="Add an event">
        {(Object.keys(TITLES) as Incident["type"][]).map((type) => (
          <Button
            icon="plus"
            onClick={() => change({ incidents: [...incidents, blank(type, happened, setting, task)] })}
          >
            {TITLES[type]}
          </Button>
        ))}
      </div>
      {incidents.length === 0 && <p class="hint">Or hold Shift, and drag along a unit's row to mark a breakdown.</p>}
      <TextField
        label="Price of a move"
        type="number"
        min={0}
        step="any"
        placeholder="0"
        value={happened.price}
        set={(price) => change({ price })}
      />
      <p class="hint">A task's start moves only if that gains more than this in the objective.</p>
      <div class="actions pinned-down">
        <Button type="submit" look="primary" icon="bolt">
          Replan now
        </Button>
      </div>
      {incidents.some(({ type }) => type === "cancel") && (
        <Suggestions id="order-names" names={(plant.orders ?? []).map(({ id }) => id)} />
      )}
      {incidents.some(({ type }) => type === "delay") && (
        <Suggestions id="batch-names" names={model.batches.map(({ id }) => id)} />
      )}
    </Form>
  );
}

export function ReplanPanel({
  scenario,
  ...rest
}: {
  scenario: Scenario;
  model: Model;
  happened: Happenings;
  task?: Task;
}) {
  const plant = usePlant(scenario);
  return (
    <Panel title="What has happened?" onClose={() => (happenings.value = null)}>
      {plant ? <ReplanForm plant={plant} {...rest} /> : <Pending />}
    </Panel>
  );
}
