// Marks and tasks in words, for tooltips and screen readers.
import { capitalised, figure } from "../wording";
import { firstPassing } from "./lane";
import type { Curve, Mark, Model, Row, Span, Task } from "./model";

function stretch(model: Model, span: Span): string {
  const length = span.to > span.from ? ` (${model.clock.length(span.to - span.from)})` : "";
  return model.clock.interval(span) + length;
}

function title(model: Model, { batch, stage }: Task): string {
  return model.chart.network ? batch.id : `${batch.id}, ${batch.product.name}, stage ${stage}`;
}

function remarks(model: Model, task: Task): string[] {
  const { batch, was } = task;
  return [
    task.pinned && "Pinned",
    task.started && "Already started",
    batch.added && "New",
    was && `Moved from ${model.rowName(was.row)}, ${model.clock.instant(was.from)}`,
    batch.lateBy > 0 && `Its order is ${model.clock.length(batch.lateBy)} late`,
  ].filter((remark) => typeof remark === "string");
}

export function describeTask(model: Model, task: Task): string {
  const place = `${title(model, task)}, on ${model.rowName(task.row)}, ${model.clock.interval(task)}`;
  return [place, ...remarks(model, task)].join(". ");
}

function describeMark(model: Model, mark: Mark): string[] {
  const kind = capitalised(model.chart.kinds.find(({ id }) => id === mark.kind)?.label ?? mark.kind);
  if (mark.task && mark.kind !== "cleaning") {
    return [title(model, mark.task), `${kind}: ${stretch(model, mark)}`, ...remarks(model, mark.task)];
  }
  return [mark.label ? `${kind}: ${mark.label}` : kind, stretch(model, mark)];
}

function levelAt({ times, levels }: Curve, time: number): number | undefined {
  const next = firstPassing(times.length, (at) => (times[at] ?? 0) > time);
  const [from, to, low, high] = [times[next - 1], times[next], levels[next - 1], levels[next]];
  if (from === undefined || to === undefined || low === undefined || high === undefined) return undefined;
  return low + ((high - low) * (time - from)) / (to - from);
}

/** A heading, and lines under it; none if there is nothing at that instant. */
export function describeSpot(model: Model, row: Row, time: number, slack: number): string[] {
  const when = model.clock.instant(time);
  if (row.kind === "resource") {
    const [load, capacity] = [row.bars, row.backdrop].map((lane) => figure(lane.nearest(time, 0)?.level ?? 0));
    return [row.name, `${load} of ${capacity} in use, ${when}`];
  }
  const mark =
    row.bars.nearest(time, slack) ??
    (row.kind === "stock"
      ? row.signs.nearest(time, 2 * slack)
      : (row.downtime.nearest(time, 0) ?? row.backdrop.nearest(time, 0)));
  const level = row.curves.map((curve) => levelAt(curve, time)).find((found) => found !== undefined);
  const rate = row.rates.nearest(time, 0);
  const lines = [...(mark ? describeMark(model, mark) : []), ...(rate ? [capitalised(rate.label)] : [])];
  return level === undefined ? lines : [...(mark ? lines : [row.name]), `Level ${figure(level)}, ${when}`];
}
