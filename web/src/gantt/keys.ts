// The keyboard on a chart. shell/HelpSheet.tsx lists the keys.
import type { Task } from "./model";
import type { Carried } from "./paint-notes";
import type { GanttView } from "./view";

export const ZOOM_STEP = 1.6;
const NUDGE = 6;
const STRIDE = 60;

type Keys = Partial<Record<string, () => void>>;

function firstInView(view: GanttView): Task | undefined {
  const { bands, span } = view.frame.value;
  return bands.flatMap(({ row }) => row.tasks.within(span).slice(0, 1))[0] ?? view.model.value.tasks[0];
}

function choosingKeys(view: GanttView): Keys {
  const { rows } = view.model.value;
  const go = (next: (task: Task) => Task | undefined) => () => {
    const task = view.task.value ? next(view.task.value) : firstInView(view);
    if (!task) return;
    view.choose(task);
    view.reveal(task);
  };
  const onUnit = (task: Task) => rows[task.row]?.tasks.items ?? [];
  const along = (step: number) => go((task) => onUnit(task)[onUnit(task).indexOf(task) + step]);
  const stage = (step: number) => go((task) => task.batch.tasks[task.batch.tasks.indexOf(task) + step]);
  const across = (step: number) =>
    go((task) => {
      const beyond = step > 0 ? rows.slice(task.row + 1) : rows.slice(0, task.row).reverse();
      return beyond.find((row) => row.tasks.items.length > 0)?.tasks.nearest((task.from + task.to) / 2);
    });
  return {
    ArrowLeft: along(-1),
    ArrowRight: along(1),
    ArrowUp: across(-1),
    ArrowDown: across(1),
    "[": stage(-1),
    "]": stage(1),
    Home: go((task) => onUnit(task)[0]),
    End: go((task) => onUnit(task).at(-1)),
    Escape: () => view.choose(undefined),
  };
}

function editingKeys(view: GanttView): Keys {
  const [{ editing }, task] = [view.content.value, view.task.value];
  if (!editing || !task) return {};
  const lift = () => view.carry(task, task.row, task.from);
  return { Enter: lift, m: lift, p: () => editing.togglePin?.(task), b: () => editing.markBreakdown?.(task) };
}

function carryingKeys(view: GanttView, { task, row, from }: Carried, far: boolean): Keys {
  const { model, scale } = view.frame.value;
  const least = (far ? STRIDE : NUDGE) / scale;
  const put = (onRow: number | undefined, start: number) => {
    view.carry(task, onRow ?? row, Math.max(0, start));
    view.reveal({ row: onRow ?? row, from: start, to: start });
  };
  const shift = (steps: number) => () => put(row, model.clock.snap(from + steps * model.clock.step(least), least));
  const units = [...task.units].sort((one, other) => one - other);
  return {
    ArrowLeft: shift(-1),
    ArrowRight: shift(1),
    ArrowUp: () => put(units.filter((unit) => unit < row).at(-1), from),
    ArrowDown: () =>
      put(
        units.find((unit) => unit > row),
        from,
      ),
    Enter: () => void view.drop(),
    Escape: () => (view.carried.value = null),
  };
}

export function pressKey(view: GanttView, event: KeyboardEvent): void {
  // Some keyboards need AltGr, which counts as Ctrl and Alt, for a bracket.
  if (event.metaKey || event.ctrlKey !== event.altKey || view.waiting.value) return;
  const quarter = view.size.value.width / 4;
  const carried = view.carried.value;
  const keys: Keys = {
    "+": () => view.zoom(ZOOM_STEP),
    "=": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
    "0": () => (view.span.value = null),
    ...(carried
      ? carryingKeys(view, carried, event.shiftKey)
      : {
          ...choosingKeys(view),
          ...editingKeys(view),
          ...(event.shiftKey && { ArrowLeft: () => view.pan(-quarter), ArrowRight: () => view.pan(quarter) }),
        }),
  };
  const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!action) return;
  event.preventDefault();
  action();
}
