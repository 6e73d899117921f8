// A chart from the server, indexed by row and time for drawing and pointing.
import type { Chart, Kind, Product } from "../api/types";
import { Clock } from "./clock";
import { Lane } from "./lane";

export interface Span {
  from: number;
  to: number;
}

/** Unlike an index, this names the same task in the next schedule. */
export interface TaskName {
  batch: string;
  stage: number;
}

export interface Move extends TaskName {
  unit: string;
  start: number;
}

export interface Batch {
  index: number;
  id: string;
  product: Product;
  order: string | null;
  lateBy: number;
  due: number | null;
  added: boolean;
  hasProfile: boolean;
  tasks: Task[];
}

export interface Place extends Span {
  row: number;
}

export interface Task extends Place {
  batch: Batch;
  stage: number;
  /** The rows of the units that its recipe allows. */
  units: number[];
  pinned: boolean;
  started: boolean;
  /** Where it was, if the last step moved it. */
  was: Place | null;
}

export interface Mark extends Place {
  kind: Kind;
  task: Task | undefined;
  product: Product;
  level: number;
  label: string;
}

export interface Curve {
  product: Product;
  times: number[];
  levels: number[];
}

/** In the order in which they are painted. The marks of one layer of a row hardly overlap. */
const LAYERS = ["backdrop", "downtime", "bars", "rates", "signs"] as const;
export type Layer = (typeof LAYERS)[number];

const LAYER_OF: Partial<Record<Kind, Layer>> = {
  closed: "backdrop",
  capacity: "backdrop",
  down: "downtime",
  rate: "rates",
  late: "signs",
  delivery: "signs",
  shipment: "signs",
};

export type Row = Chart["rows"][number] &
  Record<Layer, Lane<Mark>> & { index: number; tasks: Lane<Task>; curves: Curve[] };

export const NO_PRODUCT: Product = { name: "", colour: "#66788a", pale: "#d1d7dc", dark: true };

const PINNED = 1;
const STARTED = 2;
const HAS_PROFILE = 4;

function batchesOf(chart: Chart): Batch[] {
  const added = new Set(chart.changes?.added);
  return chart.batches.map(([id, colour, order, lateBy, due], index) => {
    const product = chart.products[colour] ?? NO_PRODUCT;
    return { index, id, product, order, lateBy, due, added: added.has(index), hasProfile: false, tasks: [] };
  });
}

function tasksOf(chart: Chart, batches: Batch[]): Task[] {
  const before = new Map(chart.changes?.moved.map(([task, row, from, to]) => [task, { row, from, to }]));
  return chart.tasks.map(([owner, stage, row, from, to, unitSet, flags], index) => {
    const batch = batches[owner];
    if (!batch) throw new Error("The chart has a task of no batch.");
    const units = chart.unit_sets[unitSet] ?? [];
    const was = before.get(index) ?? null;
    const task = { batch, stage, row, from, to, units, pinned: !!(flags & PINNED), started: !!(flags & STARTED), was };
    batch.tasks.push(task);
    batch.hasProfile ||= !!(flags & HAS_PROFILE);
    return task;
  });
}

function rowsOf(chart: Chart, tasks: Task[]): Row[] {
  const piles = chart.rows.map(() => ({
    marks: { backdrop: [], downtime: [], bars: [], rates: [], signs: [] } as Record<Layer, Mark[]>,
    tasks: [] as Task[],
    curves: [] as Curve[],
  }));
  for (const task of tasks) piles[task.row]?.tasks.push(task);
  for (const [kindIndex, row, from, to, task, colour, level, text] of chart.marks) {
    const kind = chart.kinds[kindIndex]?.id ?? "process";
    // Reading an array at -1 is slow, and would be done for most marks.
    const product = (colour >= 0 && chart.products[colour]) || NO_PRODUCT;
    const label = (text >= 0 && chart.labels[text]) || "";
    const mark = { kind, row, from, to, task: task >= 0 ? tasks[task] : undefined, product, level, label };
    piles[row]?.marks[LAYER_OF[kind] ?? "bars"].push(mark);
  }
  for (const { row, product, points } of chart.curves) {
    const [times, levels] = [points.map((point) => point[0] ?? 0), points.map((point) => point[1] ?? 0)];
    piles[row]?.curves.push({ product: chart.products[product] ?? NO_PRODUCT, times, levels });
  }
  return chart.rows.map((row, index) => {
    const pile = piles[index];
    const lanes = Object.fromEntries(LAYERS.map((layer) => [layer, new Lane(pile?.marks[layer] ?? [])]));
    const marks = lanes as Record<Layer, Lane<Mark>>;
    return { ...row, ...marks, index, tasks: new Lane(pile?.tasks ?? []), curves: pile?.curves ?? [] };
  });
}

export class Model {
  readonly clock: Clock;
  readonly window: Span;
  readonly batches: Batch[];
  readonly tasks: Task[];
  readonly rows: Row[];

  constructor(readonly chart: Chart) {
    const [from = 0, to = 1] = chart.window;
    this.clock = new Clock(chart);
    this.window = { from, to: to > from ? to : from + 1 };
    this.batches = batchesOf(chart);
    this.tasks = tasksOf(chart, this.batches);
    this.rows = rowsOf(chart, this.tasks);
  }

  task(name: TaskName | null): Task | undefined {
    if (!name) return undefined;
    return this.batches.find(({ id }) => id === name.batch)?.tasks.find(({ stage }) => stage === name.stage);
  }

  /** The batches with this id, order or product; failing those, the ones whose id has the text in it. */
  search(text: string): Batch[] {
    const exact = this.batches.filter(({ id, order, product }) => [id, order, product.name].includes(text));
    const part = text.trim().toLowerCase();
    if (exact.length > 0 || part === "") return exact;
    return this.batches.filter(({ id, product }) => `${id}\n${product.name}`.toLowerCase().includes(part));
  }

  rowName(row: number): string {
    return this.rows[row]?.name ?? "another unit";
  }
}

const models = new WeakMap<Chart, Model>();

export function modelOf(chart: Chart): Model {
  const model = models.get(chart) ?? new Model(chart);
  models.set(chart, model);
  return model;
}

export function nameOf(task: Task): TaskName {
  return { batch: task.batch.id, stage: task.stage };
}

/** Of a cleaning, whose label is like "rinse: white to red"; empty if it names none. */
export function methodOf({ label }: Mark): string {
  return label.slice(0, Math.max(0, label.indexOf(": ")));
}
