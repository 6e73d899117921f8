// How each kind of mark looks. These are the shapes of the program's other charts (docs/charts.md).
import type { Kind } from "../api/types";
import type { Mark } from "./model";

export const INK = "#1b2229";
export const MUTED = "#535d67";
export const ALARM = "#b00020";
export const ACCENT = "#0b5fa5";
export const FONT = '"Segoe UI", "Helvetica Neue", Arial, "Liberation Sans", sans-serif';

/** A colour, or the ground, ink and path of a tile, with bars between. */
export type Fill = string;

const TILE = 6;
const RISING = "M-1 1l2-2M0 6l6-6M5 7l2-2";
const FALLING = "M-1 5l2 2M0 0l6 6M5-1l2 2";
const WEAVES = [
  "M0 0l6 6M6 0l-6 6",
  "M0 1.5h6M0 4.5h6",
  "M1.5 0v6M4.5 0v6",
  "M0 3h6M3 0v6",
  "M0 4.5l3-3 3 3",
  "M1 2h3M1 3h3M1 4h3",
];

/** The share of a row's height that is left free above a mark, and below it. */
export const INSETS: Partial<Record<Kind, number>> = {
  prepare: 0.27,
  load: 0.14,
  process: 0.14,
  unload: 0.14,
  wait: 0.41,
  pause: 0.3,
  tank: 0.18,
  hold: 0.14,
  cleaning: 0.27,
};

export type Look = Pick<Mark, "kind" | "product" | "level">;

/** A narrow mark has no room for a pattern. */
export function fillOf({ kind, product, level }: Look, narrow: boolean): Fill {
  switch (kind) {
    case "load":
    case "unload":
      return narrow ? product.colour : `${product.pale}|${product.colour}|${kind === "load" ? RISING : FALLING}`;
    case "prepare":
    case "pause":
    case "tank":
    case "hold":
      return product.pale;
    case "cleaning":
      return narrow ? "#aab2ba" : `#f4f5f6|#8d969f|${WEAVES[Math.max(0, level) % WEAVES.length] ?? ""}`;
    case "closed":
      return "#e9ecf0";
    case "down":
      return narrow ? "#4a4f55" : `#4a4f55|#c9cdd1|${RISING}`;
    case "capacity":
      return "#e8eef4";
    default:
      return product.colour;
  }
}

const patterns = new Map<string, CanvasPattern | null>();

function patternOf(context: CanvasRenderingContext2D, fill: Fill): CanvasPattern | null {
  const [ground = "", ink = "", path] = fill.split("|");
  const tile = document.createElement("canvas");
  tile.width = tile.height = Math.round(TILE * devicePixelRatio);
  const pen = tile.getContext("2d");
  if (!pen) return null;
  pen.scale(tile.width / TILE, tile.width / TILE);
  pen.fillStyle = ground;
  pen.fillRect(0, 0, TILE, TILE);
  pen.strokeStyle = ink;
  pen.stroke(new Path2D(path));
  return context.createPattern(tile, "repeat");
}

/** A pattern is shifted by `shift` pixels, so that it moves with the chart. */
export function styleOf(context: CanvasRenderingContext2D, fill: Fill, shift = 0): string | CanvasPattern {
  if (!fill.includes("|")) return fill;
  const key = `${devicePixelRatio}${fill}`;
  const pattern = patterns.get(key) ?? patternOf(context, fill);
  patterns.set(key, pattern);
  const scale = TILE / Math.round(TILE * devicePixelRatio);
  pattern?.setTransform({ a: scale, d: scale, e: Math.round(shift) % TILE });
  return pattern ?? MUTED;
}

function sign(path: string, fill: string, stroke: string) {
  return { path: new Path2D(path), fill, stroke };
}

const SIGNS = {
  late: sign("M-5-4h10l-5 8z", ALARM, "#fff"),
  delivery: sign("M0-5l5 6h-3v4h-4v-4h-3z", "#fff", INK),
  shipment: sign("M0 5l5-6h-3v-4h-4v4h-3z", INK, "#fff"),
  moved: sign("M0-4l4 4-4 4-4-4z", INK, "#fff"),
  added: sign("M-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z", INK, "#fff"),
  pinned: sign("M-3.5-6h7v2h-1v3l2 2v1.5h-3.5l-1 4.5l-1-4.5h-3.5v-1.5l2-2v-3h-1z", INK, "#fff"),
};

export type Sign = keyof typeof SIGNS;

export function isSign(name: string): name is Sign {
  return name in SIGNS;
}

export function paintSign(context: CanvasRenderingContext2D, name: Sign, x: number, y: number): void {
  const { path, fill, stroke } = SIGNS[name];
  context.translate(x, y);
  context.lineWidth = 2;
  context.strokeStyle = stroke;
  context.stroke(path);
  context.fillStyle = fill;
  context.fill(path);
  context.translate(-x, -y);
}

/** Sizes a canvas in CSS pixels for the screen that it is on, and clears it. */
export function cleanCanvas(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D | null {
  const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  // Stretching it to a fraction of a pixel would blur it.
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const context = canvas.getContext("2d");
  if (!context) return null;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  return context;
}
