// The strip under a chart: how busy the units are over the whole schedule, and the part that is in view.
import { useSignalEffect, useComputed } from "@preact/signals";
import { useRef } from "preact/hooks";
import { clamp } from "./frame";
import { cleanCanvas } from "./looks";
import type { Model, Span } from "./model";
import type { GanttView } from "./view";

const HEIGHT = 20;
const COLUMN = 2;

function paintLoad(canvas: HTMLCanvasElement, model: Model, whole: Span, width: number): void {
  const context = cleanCanvas(canvas, width, HEIGHT);
  if (!context) return;
  const columns = Math.ceil(width / COLUMN);
  const scale = width / COLUMN / (whole.to - whole.from);
  const busy = new Float64Array(columns);
  for (const task of model.tasks) {
    const [from, to] = [(task.from - whole.from) * scale, Math.min(columns, (task.to - whole.from) * scale)];
    for (let column = Math.max(0, Math.floor(from)); column < to; column++) {
      busy[column] = (busy[column] ?? 0) + Math.min(to, column + 1) - Math.max(from, column);
    }
  }
  const most = Math.max(...busy) || 1;
  context.fillStyle = "#b4c0cc";
  busy.forEach((load, column) => context.fillRect(column * COLUMN, HEIGHT, COLUMN, (-(HEIGHT - 4) * load) / most));
}

function Window({ view }: { view: GanttView }) {
  const [{ span, model }, whole] = [view.frame.value, view.whole.value];
  const share = (time: number) => 100 * clamp((time - whole.from) / (whole.to - whole.from), 0, 1);
  return (
    <div
      class="overview-window"
      role="img"
      aria-label={`In view: ${model.clock.interval({ from: Math.max(0, span.from), to: span.to })}`}
      style={{ left: `${share(span.from)}%`, width: `${share(span.to) - share(span.from)}%` }}
    />
  );
}

export function Overview({ view }: { view: GanttView }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const grip = useRef(0);
  const width = useComputed(() => view.size.value.width);
  useSignalEffect(() => {
    if (canvas.current && width.value > 0) paintLoad(canvas.current, view.model.value, view.whole.value, width.value);
  });

  const timeAt = (event: PointerEvent) => {
    const { from, to } = view.whole.value;
    return from + ((to - from) * (event.clientX - (canvas.current?.getBoundingClientRect().left ?? 0))) / width.value;
  };
  const slide = (event: PointerEvent) => {
    const { from, to } = view.frame.value.span;
    view.showFrom(timeAt(event) - grip.current, to - from);
  };
  return (
    <div class="overview">
      <span>Whole plan</span>
      <div
        class="overview-strip"
        style={{ width: width.value }}
        onPointerDown={(event) => {
          const [time, { from, to }] = [timeAt(event), view.frame.value.span];
          grip.current = time >= from && time <= to ? time - from : (to - from) / 2;
          event.currentTarget.setPointerCapture(event.pointerId);
          slide(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && slide(event)}
      >
        <canvas ref={canvas} aria-hidden="true" />
        <Window view={view} />
      </div>
    </div>
  );
}
