import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Kind } from "../api/types";
import { cleanCanvas, fillOf, INK, INSETS, isSign, paintSign, type Sign, styleOf } from "./looks";
import { methodOf, type Model, NO_PRODUCT } from "./model";

const [WIDTH, HEIGHT] = [16, 16];
const MOST_PRODUCTS = 14;

function paintSwatch(context: CanvasRenderingContext2D, kind: Kind | Sign, level: number): void {
  if (isSign(kind)) {
    paintSign(context, kind, WIDTH / 2, HEIGHT / 2);
    return;
  }
  const inset = Math.round(HEIGHT * (INSETS[kind] ?? 0.14)) - 1;
  context.fillStyle = styleOf(context, fillOf({ kind, product: NO_PRODUCT, level }, false));
  context.fillRect(0, inset, WIDTH, HEIGHT - 2 * inset);
  if (kind === "rate" || kind === "hold") {
    context.fillStyle = kind === "rate" ? NO_PRODUCT.pale : NO_PRODUCT.colour;
    context.fill(new Path2D(kind === "rate" ? "M0 1h16v9H8V5H0z" : "M0 15L6 3l10 12z"));
  }
  context.strokeStyle = INK;
  if (kind === "capacity") {
    context.setLineDash([4, 2]);
    context.stroke(new Path2D(`M0 1.5h${WIDTH}`));
    context.setLineDash([]);
  } else if (kind in INSETS) {
    context.strokeRect(0.5, inset + 0.5, WIDTH - 1, HEIGHT - 2 * inset - 1);
  }
}

function Key({ kind, label, level = 0 }: { kind: Kind | Sign; label: string; level?: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const context = canvas.current && cleanCanvas(canvas.current, WIDTH, HEIGHT);
    if (context) paintSwatch(context, kind, level);
  }, [kind, level]);
  return (
    <li>
      <canvas ref={canvas} aria-hidden="true" />
      {label}
    </li>
  );
}

/** Each has its own pattern. */
function methodsOf({ rows }: Model): [level: number, method: string][] {
  const methods = new Map<number, string>();
  for (const { bars } of rows) {
    for (const mark of bars.items) {
      if (mark.kind === "cleaning" && !methods.has(mark.level)) methods.set(mark.level, methodOf(mark));
    }
  }
  return [...methods].sort(([one], [other]) => one - other);
}

/** It lists only what occurs. */
export function Legend({ model, showsChanges = false }: { model: Model; showsChanges?: boolean }) {
  const { kinds, changes } = model.chart;
  const made = new Set(model.batches.map(({ product }) => product));
  const products = model.chart.products.filter((product) => made.has(product));
  const methods = useMemo(() => methodsOf(model), [model]);
  const more = products.length - MOST_PRODUCTS;
  return (
    <div class="legend">
      <ul aria-label="Colours">
        {products.slice(0, MOST_PRODUCTS).map(({ name, colour }) => (
          <li>
            <i class="swatch" style={{ background: colour }} />
            {name}
          </li>
        ))}
        {more > 0 && <li>and {more} more, in the same colours</li>}
      </ul>
      <ul aria-label="Marks">
        {kinds.map(({ id, label }) =>
          id === "cleaning" ? (
            methods.map(([level, method]) => (
              <Key kind={id} level={level} label={method ? `${label}: ${method}` : label} />
            ))
          ) : (
            <Key kind={id} label={label} />
          ),
        )}
        {model.tasks.some(({ pinned }) => pinned) && <Key kind="pinned" label="pinned" />}
        {showsChanges && !!changes?.moved.length && <Key kind="moved" label="moved" />}
        {showsChanges && !!changes?.added.length && <Key kind="added" label="new" />}
      </ul>
    </div>
  );
}
