// What lies over the tasks: lateness, pins, changes, a batch's route, and whatever is being dragged.
import type { Band, Box, Frame } from "./frame";
import { ACCENT, ALARM, fillOf, FONT, INK, isSign, paintSign, type Sign, styleOf } from "./looks";
import { type Batch, NO_PRODUCT, type Place, type Row, type Task } from "./model";

const SIGN_GAP = 7;

/** A task on its way to another place. */
export interface Carried extends Place {
  task: Task;
}

/** Events that have been entered, but not yet replanned for. */
export interface Sketch {
  now: number | null;
  breakdowns: Place[];
}

function outline(context: CanvasRenderingContext2D, box: Box, colour: string, dashes: number[] = []): void {
  context.lineWidth = 1.5;
  context.strokeStyle = colour;
  context.setLineDash(dashes);
  context.strokeRect(box.x, box.y, box.width, box.height);
  context.setLineDash([]);
}

/** Text on a plate, kept on the canvas. */
function tag(
  context: CanvasRenderingContext2D,
  frame: Frame,
  text: string,
  x: number,
  y: number,
  colour: string,
): void {
  context.font = `600 11px ${FONT}`;
  context.textAlign = "left";
  context.textBaseline = "middle";
  const width = context.measureText(text).width + 12;
  const left = Math.max(0, Math.min(frame.width - width, x));
  context.fillStyle = colour;
  context.beginPath();
  context.roundRect(left, y, width, 18, 3);
  context.fill();
  context.fillStyle = "#fff";
  context.fillText(text, left + 6, y + 9.5);
}

function signOf(task: Task, showsChanges: boolean): Sign | null {
  if (task.pinned) return "pinned";
  if (!showsChanges) return null;
  return task.batch.added ? "added" : task.was && "moved";
}

function paintTaskSigns(
  context: CanvasRenderingContext2D,
  frame: Frame,
  row: Row,
  marksChange: (task: Task) => boolean,
) {
  let signed = -Infinity;
  for (const task of row.tasks.within(frame.span)) {
    const sign = signOf(task, marksChange(task));
    if (!sign) continue;
    const box = frame.box(task);
    // A diamond on each of a thousand slivers would hide the chart.
    if (sign === "moved" ? box.width < 3 || box.x - signed < SIGN_GAP : box.x === signed) continue;
    if (sign === "added") outline(context, box, INK);
    paintSign(context, sign, box.x + Math.min(5, box.width / 2), box.y + (sign === "pinned" ? 3 : 1));
    signed = box.x;
  }
}

function paintOrderSigns(
  context: CanvasRenderingContext2D,
  frame: Frame,
  { row, top, height }: Band,
  followed?: Batch,
) {
  let [signed, lined] = [-Infinity, -Infinity];
  for (const { kind, from, to, task } of row.signs.within(frame.span)) {
    if (followed && task && task.batch !== followed) continue;
    const [x, end] = [frame.pixel(from), frame.pixel(to)];
    if (kind === "late" && end > lined) {
      context.fillStyle = ALARM;
      context.fillRect(Math.max(x, lined), top + 1, end - Math.max(x, lined), 2);
      lined = end;
    }
    if (x - signed < SIGN_GAP || !isSign(kind)) continue;
    paintSign(context, kind, x, kind === "late" ? top + 5 : top + height / 2);
    signed = x;
  }
}

/** If a batch is followed, only its own lateness and changes are marked. */
export function paintSigns(context: CanvasRenderingContext2D, frame: Frame, showsChanges: boolean, followed?: Batch) {
  for (const band of frame.bands) {
    paintTaskSigns(context, frame, band.row, (task) => showsChanges && (!followed || task.batch === followed));
    paintOrderSigns(context, frame, band, followed);
  }
}

export function paintRoute(context: CanvasRenderingContext2D, frame: Frame, batch: Batch, showsChanges: boolean): void {
  context.beginPath();
  batch.tasks.forEach((task, index) => {
    const next = batch.tasks[index + 1];
    if (!next) return;
    const [from, to] = [frame.box(task), frame.box(next)];
    const falls = to.y > from.y;
    context.moveTo(frame.x(Math.min(task.to, next.from)), from.y + (falls ? from.height : 0));
    context.lineTo(frame.x(next.from), to.y + (falls ? 0 : to.height));
  });
  context.lineWidth = 1.25;
  context.strokeStyle = INK;
  context.stroke();
  if (showsChanges) for (const { was } of batch.tasks) if (was) outline(context, frame.box(was), INK, [3, 3]);
}

/** An upright line, with its name at the foot of the rows. */
export function paintInstant(
  context: CanvasRenderingContext2D,
  frame: Frame,
  time: number,
  name: string,
  colour = INK,
) {
  const x = frame.pixel(time);
  if (!(x >= 0 && x <= frame.width)) return;
  const bottom = Math.min(frame.bottom, frame.height);
  context.beginPath();
  context.moveTo(x, frame.axis);
  context.lineTo(x, bottom);
  context.lineWidth = 2;
  context.strokeStyle = colour;
  context.setLineDash([6, 3]);
  context.stroke();
  context.setLineDash([]);
  tag(context, frame, name, x - 1, bottom - 18, colour);
}

export function paintBreakdown(context: CanvasRenderingContext2D, frame: Frame, place: Place): void {
  const box = frame.box(place);
  context.globalAlpha = 0.75;
  context.fillStyle = styleOf(context, fillOf({ kind: "down", product: NO_PRODUCT, level: 0 }, false));
  context.fillRect(box.x, box.y, box.width, box.height);
  context.globalAlpha = 1;
  outline(context, box, ALARM, [4, 2]);
}

export function paintCarried(context: CanvasRenderingContext2D, frame: Frame, carried: Carried): void {
  const { task, row, from } = carried;
  context.fillStyle = "#ffffffa0";
  for (const band of frame.bands) {
    if (!task.units.includes(band.row.index)) context.fillRect(0, band.top, frame.width, band.height);
  }
  const box = frame.box(carried);
  const allowed = task.units.includes(row);
  context.fillStyle = allowed ? task.batch.product.colour : "#fff";
  context.fillRect(box.x, box.y, box.width, box.height);
  outline(context, box, allowed ? INK : ALARM, allowed ? [] : [4, 2]);
  const text = `${frame.model.rowName(row)}, ${allowed ? frame.model.clock.instant(from) : "not in the recipe"}`;
  const above = box.y - 22 >= frame.axis;
  tag(context, frame, text, box.x, above ? box.y - 22 : box.y + box.height + 4, allowed ? ACCENT : ALARM);
}
