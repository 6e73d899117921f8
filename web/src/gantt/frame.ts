// Where times and rows are on the canvas, in CSS pixels.
import type { Model, Place, Row, Span } from "./model";

const LEAST_ROW = 24;
const MOST_ROW = 60;
const SHARES = { unit: 1, tank: 0.9, resource: 1.25, stock: 1.4 };

export interface Band {
  row: Row;
  top: number;
  height: number;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function axisHeight(model: Model): number {
  return model.clock.dated ? 40 : 26;
}

/** The rows share the height on offer, within reason; if that is too little, they scroll. */
export function bandsOf(model: Model, height: number): Band[] {
  let top = axisHeight(model);
  const shares = model.rows.reduce((sum, row) => sum + SHARES[row.kind], 0);
  const each = clamp((height - top) / shares, LEAST_ROW, MOST_ROW);
  return model.rows.map((row) => {
    const from = Math.round(top);
    top += each * SHARES[row.kind];
    return { row, top: from, height: Math.round(top) - from };
  });
}

export class Frame {
  /** Pixels for each unit of time. */
  readonly scale: number;
  readonly axis: number;
  /** Those in view, with `top` counted from the top of the canvas. */
  readonly bands: Band[];

  constructor(
    readonly model: Model,
    private readonly allBands: Band[],
    readonly span: Span,
    readonly width: number,
    readonly height: number,
    private readonly scrolled: number,
  ) {
    this.scale = width / (span.to - span.from);
    this.axis = axisHeight(model);
    this.bands = allBands
      .filter((band) => band.top + band.height > scrolled + this.axis && band.top < scrolled + height)
      .map((band) => ({ ...band, top: band.top - scrolled }));
  }

  /** Where the last row in view ends. */
  get bottom(): number {
    const last = this.bands.at(-1);
    return last ? last.top + last.height : this.axis;
  }

  x(time: number): number {
    return (time - this.span.from) * this.scale;
  }

  /** Whole, and never far outside the canvas. */
  pixel(time: number): number {
    return Math.round(clamp(this.x(time), -20, this.width + 20));
  }

  time(x: number): number {
    return this.span.from + x / this.scale;
  }

  rowAt(y: number): Row | undefined {
    return y < this.axis ? undefined : this.bands.find(({ top, height }) => y >= top && y < top + height)?.row;
  }

  /** Of a task's bar. */
  box({ row, from, to }: Place): Box {
    const { top = 0, height = 0 } = this.allBands[row] ?? {};
    const inset = Math.round(height * 0.14);
    const x = this.pixel(from);
    return { x, y: top - this.scrolled + inset, width: Math.max(1, this.pixel(to) - x), height: height - 2 * inset };
  }
}
