// The mouse, pen and finger on a chart: choosing, dragging, panning and zooming.
import type { Row, Task } from "./model";
import type { GanttView } from "./view";

/** A press that travels fewer pixels than this is a click. */
const LEAST_DRAG = 4;
export const SLACK = 3;
const SNAP = 3;
const EDGE = 24;
/** Narrower tasks are dragged only once chosen, or a crowded chart could not be panned. */
const LEAST_HANDLE = 5;

export interface Point {
  x: number;
  y: number;
}

interface Gesture {
  move: (to: Point) => void;
  end?: () => void;
}

export function pointOf(event: MouseEvent, plot: Element): Point {
  const { left, top } = plot.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** On a tank, it is the task that filled it. */
export function taskAt(view: GanttView, { x, y }: Point): Task | undefined {
  const frame = view.frame.value;
  const [row, time, slack] = [frame.rowAt(y), frame.time(x), SLACK / frame.scale];
  const chosen = view.task.value;
  if (chosen && chosen.row === row?.index && time >= chosen.from - slack && time <= chosen.to + slack) {
    if (!row.tasks.nearest(time, 0) || frame.box(chosen).width < LEAST_HANDLE) return chosen;
  }
  return row?.kind === "tank" ? row.bars.nearest(time, slack)?.task : row?.tasks.nearest(time, slack);
}

export function handleAt(view: GanttView, point: Point): Task | undefined {
  const task = view.content.value.editing && !view.waiting.value ? taskAt(view, point) : undefined;
  const frame = view.frame.value;
  if (!task || task.row !== frame.rowAt(point.y)?.index) return undefined;
  return task === view.task.value || frame.box(task).width >= LEAST_HANDLE ? task : undefined;
}

function panning(view: GanttView, start: Point): Gesture {
  let last = start;
  return {
    move: (to) => {
      view.pan(last.x - to.x);
      view.scroller?.scrollBy(0, last.y - to.y);
      last = to;
    },
  };
}

function carrying(view: GanttView, task: Task, start: Point): Gesture {
  const grip = view.frame.value.time(start.x) - task.from;
  view.choose(task);
  view.carry(task, task.row, task.from);
  return {
    move: ({ x, y }) => {
      const carried = view.carried.value;
      if (!carried) return;
      const { width, height, axis } = view.frame.value;
      if (x < 0 || x > width) view.pan(x < 0 ? -EDGE : EDGE);
      if (y < axis || y > height) view.scroller?.scrollBy(0, y < axis ? -EDGE : EDGE);
      const frame = view.frame.value;
      const [row, from] = [frame.rowAt(y), frame.time(x) - grip];
      // A drag straight up or down keeps the start exactly.
      const stays = Math.abs(from - task.from) * frame.scale < LEAST_DRAG;
      const snapped = stays ? task.from : Math.max(0, frame.model.clock.snap(from, SNAP / frame.scale));
      view.carry(task, row?.kind === "unit" ? row.index : carried.row, snapped);
    },
    end: () => void view.drop(),
  };
}

function marking(view: GanttView, row: Row, start: Point): Gesture {
  const frame = view.frame.value;
  const timeAt = (x: number) => Math.max(0, frame.model.clock.snap(frame.time(x), SNAP / frame.scale));
  return {
    move: ({ x }) => {
      view.stroke.value = { row: row.index, from: timeAt(Math.min(x, start.x)), to: timeAt(Math.max(x, start.x)) };
    },
    end: () => {
      const place = view.stroke.value;
      view.stroke.value = null;
      if (place && place.to > place.from) view.content.value.editing?.markBreakdown?.(place);
    },
  };
}

function gestureOf(view: GanttView, press: PointerEvent, start: Point): Gesture {
  if (press.button !== 0) return panning(view, start);
  const row = view.frame.value.rowAt(start.y);
  const isVessel = row?.kind === "unit" || row?.kind === "tank";
  if (press.shiftKey && isVessel && view.content.value.editing?.markBreakdown) return marking(view, row, start);
  const task = handleAt(view, start);
  return task ? carrying(view, task, start) : panning(view, start);
}

/** Follows a press until it is let go. */
export function followPress(view: GanttView, press: PointerEvent, plot: HTMLElement): void {
  if (press.button > 1 || !press.isPrimary) return;
  const start = pointOf(press, plot);
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let gesture: Gesture | undefined;
  const move = (event: PointerEvent) => {
    const point = pointOf(event, plot);
    if (Math.hypot(point.x - start.x, point.y - start.y) >= LEAST_DRAG) gesture ??= gestureOf(view, press, start);
    gesture?.move(point);
  };
  const release = () => {
    listening.abort();
    if (gesture) gesture.end?.();
    else if (press.button === 0) view.choose(taskAt(view, start));
  };
  const cancel = () => {
    listening.abort();
    view.carried.value = view.stroke.value = null;
  };
  plot.setPointerCapture(press.pointerId);
  plot.addEventListener("pointermove", move, options);
  plot.addEventListener("pointerup", release, options);
  plot.addEventListener("pointercancel", cancel, options);
}

export function turnWheel(view: GanttView, event: WheelEvent, plot: HTMLElement): void {
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
  const rowsScroll = !!view.scroller && view.scroller.scrollHeight > view.scroller.clientHeight;
  if (event.ctrlKey || event.metaKey) {
    view.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY * pixels)) / 120), pointOf(event, plot).x);
  } else if (sideways || event.shiftKey || !rowsScroll) {
    view.pan((sideways ? event.deltaX : event.deltaY) * pixels);
  } else {
    return;
  }
  event.preventDefault();
}
