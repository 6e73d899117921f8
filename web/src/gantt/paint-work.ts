// Tasks, cleanings, tank stays, loads and stocks. The time taken goes with the pixels in view, not with the marks.
import type { Kind } from "../api/types";
import { Brush } from "./brush";
import type { Band, Frame } from "./frame";
import { firstPassing } from "./lane";
import { type Fill, fillOf, FONT, INK, INSETS } from "./looks";
import { type Batch, type Curve, type Mark, methodOf } from "./model";
import { levelY } from "./paint-ground";

const LEAST_OUTLINED = 4;
const INSTANT_GAP = 6;
const LEAST_LABELLED = 14;
const LABELLED = new Set<Kind>(["process", "tank", "hold", "cleaning"]);

interface Label {
  mark: Mark;
  x: number;
  y: number;
  room: number;
}

/** The marks of one emphasis. */
class Coat {
  readonly slivers = new Brush();
  readonly outlines = new Brush();
  readonly fills = new Brush();
  readonly labels: Label[] = [];
  /** Marks that take no time. */
  readonly instants: { mark: Mark; x: number; y: number }[] = [];

  constructor(readonly faded: boolean) {}

  fill({ kind, product, level }: Mark, narrow: boolean): Fill {
    return fillOf(
      { kind, level, product: this.faded ? { ...product, colour: product.pale, pale: "#fafbfc" } : product },
      narrow,
    );
  }

  outline(mark: Mark): Fill {
    return this.faded ? "#a3acb5" : mark.kind === "cleaning" ? "#7b848d" : "#39434d";
  }
}

const textWidths = new Map<string, number>();

function widthOf(context: CanvasRenderingContext2D, text: string): number {
  const width = textWidths.get(text) ?? context.measureText(text).width;
  textWidths.set(text, width);
  return width;
}

function addBar(coat: Coat, frame: Frame, band: Band, mark: Mark, x: number, width: number): void {
  if (mark.kind === "demand" || mark.kind === "rate") {
    const y = Math.round(levelY(band, mark.level));
    // A rate stays within the outline of its run.
    const rim = mark.kind === "rate" ? 1 : 0;
    coat.fills.add(coat.fill(mark, true), x, y + rim, width, Math.max(0, levelY(band, 0) - y - 2 * rim));
    return;
  }
  const inset = Math.round(band.height * (INSETS[mark.kind] ?? 0));
  const [y, height] = [band.top + inset, band.height - 2 * inset];
  const fill =
    mark.kind === "process" && isRun(band, mark) ? mark.product.pale : coat.fill(mark, width < LEAST_OUTLINED);
  if (width < LEAST_OUTLINED) {
    coat.slivers.add(fill, x, y, width, height);
    return;
  }
  // Neighbours share the line between them.
  coat.outlines.add(coat.outline(mark), x, y, width + 1, height);
  coat.fills.add(fill, x + 1, y + 1, width - 1, height - 2);
  const [left, right] = [Math.max(0, x), Math.min(frame.width, x + width)];
  if (LABELLED.has(mark.kind) && right - left >= LEAST_LABELLED && height >= 11) {
    coat.labels.push({ mark, x: (left + right + 1) / 2, y: y + height / 2 + 0.5, room: right - left - 4 });
  }
}

/** Whether it is a continuous run, whose rate is drawn over it. */
function isRun(band: Band, mark: Mark): boolean {
  return band.row.rates.items.length > 0 && !!band.row.rates.nearest((mark.from + mark.to) / 2, 0);
}

function addLayer(frame: Frame, layer: "bars" | "rates", coatOf: (mark: Mark) => Coat, followed?: Batch): void {
  for (const band of frame.bands) {
    let [painted, marked] = [-Infinity, -Infinity];
    for (const mark of band.row[layer].within(frame.span)) {
      const x = frame.pixel(mark.from);
      const width = frame.pixel(mark.to) - x;
      const isFollowed = followed !== undefined && mark.task?.batch === followed;
      if (mark.to === mark.from && (isFollowed || x - marked >= INSTANT_GAP)) {
        coatOf(mark).instants.push({ mark, x, y: band.top + band.height / 2 });
        marked = x;
      }
      // Of the marks that share a pixel, one is painted.
      if (width === 0 && x < painted && !isFollowed) continue;
      addBar(coatOf(mark), frame, band, mark, x, Math.max(1, width));
      painted = x + Math.max(1, width);
    }
  }
}

/** From the fullest to the shortest. A label such as "fill: 400" may shrink to either half. */
function namesOf(mark: Mark): (string | null | undefined)[] {
  const { kind, label, task, product } = mark;
  if (kind === "cleaning") return [methodOf(mark)];
  return label ? [label, ...label.split(": ")] : [task?.batch.id, task?.batch.order ?? product.name];
}

function paintLabels(context: CanvasRenderingContext2D, frame: Frame, labels: Label[], faded: boolean): void {
  context.font = `11px ${FONT}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const { mark, x, y, room } of labels) {
    const text = namesOf(mark).find((choice) => choice && widthOf(context, choice) <= room);
    if (!text) continue;
    const onPattern = mark.kind === "cleaning" || (frame.model.chart.network && mark.kind !== "process");
    const onPlate = onPattern || frame.model.rows[mark.row]?.rates.nearest((mark.from + mark.to) / 2, 0);
    if (onPlate) {
      context.fillStyle = "#ffffffd9";
      context.fillRect(
        Math.round(x - widthOf(context, text) / 2) - 2,
        y - 6,
        Math.round(widthOf(context, text)) + 4,
        12,
      );
    }
    const onDark = mark.kind === "process" && mark.product.dark && !onPlate;
    context.fillStyle = faded ? "#4b555f" : onDark ? "#fff" : "#000";
    context.fillText(text, x, y);
  }
}

function paintInstants(context: CanvasRenderingContext2D, coat: Coat): void {
  context.lineWidth = 1;
  for (const { mark, x, y } of coat.instants) {
    const diamond = new Path2D(`M${x + 0.5} ${y - 11}l4 11-4 11-4-11z`);
    context.fillStyle = coat.fill(mark.kind === "tank" ? { ...mark, kind: "process" } : mark, true);
    context.strokeStyle = coat.outline(mark);
    context.fill(diamond);
    context.stroke(diamond);
  }
}

function paintCurve(context: CanvasRenderingContext2D, frame: Frame, band: Band, curve: Curve): void {
  const { times, levels, product } = curve;
  const first = Math.max(0, firstPassing(times.length, (at) => (times[at] ?? 0) >= frame.span.from) - 1);
  const last = Math.min(
    times.length - 1,
    firstPassing(times.length, (at) => (times[at] ?? 0) > frame.span.to),
  );
  const line = new Path2D();
  for (let at = first; at <= last; at++) line.lineTo(frame.x(times[at] ?? 0), levelY(band, levels[at] ?? 0));
  const area = new Path2D(line);
  area.lineTo(frame.x(times[last] ?? 0), levelY(band, 0));
  area.lineTo(frame.x(times[first] ?? 0), levelY(band, 0));
  context.fillStyle = band.row.kind === "tank" ? product.colour : product.pale;
  context.fill(area);
  context.lineWidth = 1;
  context.strokeStyle = INK;
  if (band.row.kind !== "tank") context.stroke(line);
}

function paintCapacities(context: CanvasRenderingContext2D, frame: Frame): void {
  context.beginPath();
  for (const band of frame.bands) {
    for (const mark of band.row.backdrop.within(frame.span)) {
      const [left, right] = [frame.pixel(mark.from), frame.pixel(mark.to)];
      if (mark.kind !== "capacity" || right - left < 3) continue;
      const y = Math.round(levelY(band, mark.level)) - 0.5;
      context.moveTo(left, y);
      context.lineTo(right, y);
    }
  }
  context.lineWidth = 1;
  context.strokeStyle = INK;
  context.setLineDash([4, 2]);
  context.stroke();
  context.setLineDash([]);
}

/** If a batch is followed, the others fade. */
export function paintWork(context: CanvasRenderingContext2D, frame: Frame, followed?: Batch): void {
  const [full, faded] = [new Coat(false), new Coat(true)];
  const coatOf = (mark: Mark) => (followed && mark.kind !== "demand" && mark.task?.batch !== followed ? faded : full);
  const paintCoat = ({ slivers, outlines, fills }: Coat) => {
    for (const brush of [slivers, outlines, fills]) brush.paint(context, frame.x(0));
  };
  for (const layer of ["bars", "rates"] as const) {
    addLayer(frame, layer, coatOf, followed);
    paintCoat(faded);
    paintCoat(full);
  }
  for (const band of frame.bands) for (const curve of band.row.curves) paintCurve(context, frame, band, curve);
  paintCapacities(context, frame);
  for (const coat of [faded, full]) paintInstants(context, coat);
  paintLabels(context, frame, faded.labels, true);
  paintLabels(context, frame, full.labels, false);
}
