// What lies under the tasks: closed hours, downtime, capacity and the grid; and the axis above them.
import { Brush } from "./brush";
import type { Tick } from "./clock";
import type { Band, Frame } from "./frame";
import { fillOf, FONT, INK, MUTED } from "./looks";

const TICK_GAP = 46;

export interface Ticks {
  fine: Tick[];
  coarse: Tick[];
}

export function ticksOf(frame: Frame): Ticks {
  return frame.model.clock.ticks(frame.span, TICK_GAP / frame.scale);
}

/** Of a level in a row that shows amounts. */
export function levelY({ row, top, height }: Band, level: number): number {
  const inset = row.kind === "unit" || row.kind === "tank" ? Math.round(height * 0.14) : 3;
  return top + height - inset - (height - 2 * inset) * Math.min(1, level / (row.top || 1));
}

export function paintGround(context: CanvasRenderingContext2D, frame: Frame, ticks: Ticks): void {
  const [shade, grid, down] = [new Brush(), new Brush(), new Brush()];
  for (const band of frame.bands) {
    for (const mark of [...band.row.backdrop.within(frame.span), ...band.row.downtime.within(frame.span)]) {
      const x = frame.pixel(mark.from);
      const width = frame.pixel(mark.to) - x;
      if (mark.kind === "down") {
        down.add(fillOf(mark, width < 4), x, band.top + 1, Math.max(1, width), band.height - 2);
      } else if (width > 0 && mark.kind === "closed") {
        shade.add(fillOf(mark, false), x, band.top, width, band.height);
      } else if (width > 0 && band.row.kind === "resource") {
        const y = Math.round(levelY(band, mark.level));
        shade.add(fillOf(mark, false), x, y, width, levelY(band, 0) - y);
      }
    }
    const endsGroup = frame.model.rows[band.row.index + 1]?.kind !== band.row.kind;
    grid.add(endsGroup ? "#b9c1c9" : "#e3e7eb", 0, band.top + band.height - 1, frame.width, 1);
  }
  shade.paint(context);
  for (const { time } of ticks.fine) shade.add("#1b222912", frame.pixel(time), 0, 1, frame.bottom);
  for (const { time } of ticks.coarse) shade.add("#1b222938", frame.pixel(time), 0, 1, frame.bottom);
  for (const brush of [shade, grid, down]) brush.paint(context, frame.x(0));
}

export function paintAxis(context: CanvasRenderingContext2D, frame: Frame, { fine, coarse }: Ticks): void {
  context.fillStyle = "#f6f8fa";
  context.fillRect(0, 0, frame.width, frame.axis);
  context.fillStyle = "#b9c1c9";
  context.fillRect(0, frame.axis - 1, frame.width, 1);
  for (const { time } of fine) context.fillRect(frame.pixel(time), frame.axis - 7, 1, 7);
  for (const { time } of coarse) context.fillRect(frame.pixel(time), 0, 1, frame.axis);

  context.textAlign = "left";
  context.textBaseline = "middle";
  context.font = `11px ${FONT}`;
  context.fillStyle = MUTED;
  for (const { time, text } of fine) {
    const x = frame.pixel(time) + 4;
    if (x > 0 && x + context.measureText(text).width < frame.width) context.fillText(text, x, frame.axis - 11);
  }
  context.font = `600 12px ${FONT}`;
  context.fillStyle = INK;
  coarse.forEach(({ time, text }, index) => {
    // The name of a day stays in view for as long as the day does.
    const x = Math.max(0, frame.pixel(time)) + 5;
    const end = frame.x(coarse[index + 1]?.time ?? Infinity);
    if (x + context.measureText(text).width < end) context.fillText(text, x, 12);
  });
}
