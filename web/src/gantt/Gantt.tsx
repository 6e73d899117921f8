import { effect, type Signal, useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useResize } from "../parts/resize";
import { figure } from "../wording";
import { describeSpot, describeTask } from "./describe";
import { axisHeight, clamp } from "./frame";
import { pressKey } from "./keys";
import type { Model, Span, TaskName } from "./model";
import { Overview } from "./Overview";
import { followPress, handleAt, type Point, pointOf, SLACK, turnWheel } from "./pointer";
import { type Content, GanttView } from "./view";

/** Charts that are given the same signals move together. */
export function useGanttView(content: Content, span: Signal<Span | null>, chosen: Signal<TaskName | null>): GanttView {
  const view = useMemo(() => new GanttView(content, span, chosen), [span, chosen]);
  useLayoutEffect(() => {
    view.content.value = content;
  });
  return view;
}

function namesWidth({ rows }: Model): number {
  return clamp(26 + 7 * Math.max(...rows.map(({ name }) => name.length)), 104, 200);
}

function RowNames({ view }: { view: GanttView }) {
  const bands = view.bands.value;
  const has = (kind: string) => bands.some(({ row }) => row.kind === kind);
  return (
    <div class="gantt-names">
      <div class="gantt-corner" style={{ height: axisHeight(view.model.value) }}>
        {has("tank") ? "Units, tanks" : "Units"}
      </div>
      {bands.map(({ row, height }, index) => (
        <div
          class={`gantt-name ${row.kind} ${bands[index + 1]?.row.kind === row.kind ? "" : "last"}`}
          style={{ height }}
          title={row.name}
        >
          <span>{row.name}</span>
          {(row.kind === "resource" || row.kind === "stock") && (
            <small>
              {row.kind === "stock" ? "stock" : "load"}, 0 to {figure(row.top)}
            </small>
          )}
        </div>
      ))}
    </div>
  );
}

/** The ring on the chosen task is an element, so that a screen magnifier can follow it. */
function Ring({ view }: { view: GanttView }) {
  const [task, frame] = [view.task.value, view.frame.value];
  const box = task && frame.box(task);
  if (!box || box.y < frame.axis || view.carried.value) return null;
  return <div class="gantt-ring" style={{ left: box.x, top: box.y, width: box.width + 1, height: box.height }} />;
}

function Announcement({ view }: { view: GanttView }) {
  const [model, task, carried] = [view.model.value, view.task.value, view.carried.value];
  return (
    <p class="unseen" aria-live="polite" data-testid="announcement">
      {carried
        ? `Moving to ${model.rowName(carried.row)}, ${model.clock.instant(carried.from)}. Enter drops it; Escape puts it back.`
        : task && describeTask(model, task)}
    </p>
  );
}

function Tooltip({ view, at }: { view: GanttView; at: Signal<Point | null> }) {
  if (!at.value || view.carried.value) return null;
  const [{ x, y }, frame] = [at.value, view.frame.value];
  const row = frame.rowAt(y);
  const [heading, ...lines] = row ? describeSpot(frame.model, row, frame.time(x), SLACK / frame.scale) : [];
  if (!heading) return null;
  const across = x < frame.width / 2 ? { left: x + 14 } : { right: frame.width - x + 10 };
  const down = y < frame.height - 120 ? { top: y + 18 } : { bottom: frame.height - y + 12 };
  return (
    <div class="tooltip" role="tooltip" style={{ ...across, ...down }}>
      <b>{heading}</b>
      {lines.map((line) => (
        <div>{line}</div>
      ))}
    </div>
  );
}

/** Paints at most once a frame. Each painting is a "chart" measure in the browser's performance tools. */
function usePainting(view: GanttView) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    let request = 0;
    const paint = () => {
      request = 0;
      const start = performance.now();
      if (canvas.current && view.size.value.width > 0) view.paint(canvas.current);
      performance.clearMeasures("chart");
      performance.measure("chart", { start, detail: { settled: !view.carried.value } });
    };
    const stop = effect(() => {
      view.scene();
      request ||= requestAnimationFrame(paint);
    });
    return () => {
      stop();
      cancelAnimationFrame(request);
    };
  }, [view]);
  return canvas;
}

export function Gantt({ view, label }: { view: GanttView; label: string }) {
  const canvas = usePainting(view);
  const hover = useSignal<Point | null>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const measure = () => {
    view.scroller = scroller.current;
    const size = { width: plot.current?.clientWidth ?? 0, height: scroller.current?.clientHeight ?? 0 };
    const known = view.size.peek();
    if (size.width !== known.width || size.height !== known.height) view.size.value = size;
  };
  useResize(scroller, measure, [view]);
  useResize(plot, measure, [view]);

  return (
    <div class="gantt" style={{ "--names": `${namesWidth(view.model.value)}px` }}>
      <div
        ref={scroller}
        class="gantt-scroller"
        role="application"
        aria-label={label}
        aria-roledescription="Gantt chart"
        aria-description="The arrow keys choose a task. A question mark lists all the keys."
        aria-busy={view.waiting}
        tabIndex={0}
        onScroll={(event) => (view.scrolled.value = event.currentTarget.scrollTop)}
        onKeyDown={(event) => pressKey(view, event)}
        onBlur={() => !view.waiting.value && (view.carried.value = null)}
      >
        <RowNames view={view} />
        <div
          ref={plot}
          class="gantt-plot"
          style={{ height: view.size.value.height }}
          onPointerDown={(event) => followPress(view, event, event.currentTarget)}
          onPointerMove={(event) => {
            const point = pointOf(event, event.currentTarget);
            hover.value = event.buttons ? null : point;
            event.currentTarget.style.cursor = event.buttons ? "grabbing" : handleAt(view, point) ? "grab" : "";
          }}
          onPointerLeave={() => (hover.value = null)}
          onWheel={(event) => turnWheel(view, event, event.currentTarget)}
        >
          <canvas ref={canvas} aria-hidden="true" />
          <Ring view={view} />
          <Tooltip view={view} at={hover} />
        </div>
      </div>
      <Overview view={view} />
      <Announcement view={view} />
    </div>
  );
}
