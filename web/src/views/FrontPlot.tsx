import { useMemo, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Front } from "../api/types";
import { ACCENT, INK } from "../gantt/looks";
import { axis, Plot, type PlotOptions } from "../parts/Plot";
import { capitalised } from "../wording";

/** A click farther than this from every point chooses none. */
const REACH = 40;

interface Props {
  front: Front;
  /** The objectives across and upright. */
  pair: [number, number];
  point: number;
  choose: (point: number) => void;
}

const padded: uPlot.Range.Function = (_plot, least, most) => {
  const margin = 0.08 * (most - least) || 0.05 * Math.abs(most) || 1;
  return [least - margin, most + margin];
};

function placeOf(plot: uPlot, { front, pair }: Props, point: number, onCanvas: boolean): [number, number] {
  const [across = 0, upright = 0] = pair.map((objective) => front.points[point]?.[objective]);
  return [plot.valToPos(across, "x", onCanvas), plot.valToPos(upright, "y", onCanvas)];
}

/** A third objective shows as darkness, the best darkest. */
function fillsOf({ front, pair }: Props): string[] {
  const third = front.objectives.findIndex((_objective, index) => !pair.includes(index));
  if (third < 0) return front.points.map(() => ACCENT);
  const sense = front.objectives[third]?.better === "lower" ? 1 : -1;
  const losses = front.points.map((values) => sense * (values[third] ?? 0));
  const [least, most] = [Math.min(...losses), Math.max(...losses)];
  return losses.map((loss) => `hsl(207 85% ${15 + (78 * (loss - least)) / (most - least || 1)}%)`);
}

function paintPoints(plot: uPlot, props: Props): void {
  const { ctx: context } = plot;
  const paint = (point: number, path: string, fill: string, stroke: string, width: number) => {
    context.save();
    context.translate(...placeOf(plot, props, point, true));
    context.scale(uPlot.pxRatio, uPlot.pxRatio);
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    context.fill(new Path2D(path));
    context.stroke(new Path2D(path));
    context.restore();
  };
  const circle = (radius: number) => `M${radius} 0a${radius} ${radius} 0 1 0 0 .01z`;
  fillsOf(props).forEach((fill, point) => paint(point, circle(3.5), fill, INK, 0.5));
  paint(props.front.nearest_utopia, "M0-8l8 8-8 8-8-8z", "transparent", INK, 1.5);
  paint(props.front.farthest_from_nadir, "M-6-6h12v12h-12z", "transparent", INK, 1.5);
  paint(props.point, circle(11), "transparent", "#d55e00", 2.5);
}

function chooseNearest(plot: uPlot, props: Props, event: MouseEvent): void {
  const { left, top } = plot.over.getBoundingClientRect();
  const distances = props.front.points.map((_values, point) => {
    const [x, y] = placeOf(plot, props, point, false);
    return Math.hypot(left + x - event.clientX, top + y - event.clientY);
  });
  const least = Math.min(...distances);
  if (least <= REACH) props.choose(distances.indexOf(least));
}

export function FrontPlot(props: Props) {
  const { front, pair, point, choose } = props;
  const latest = useRef(props);
  latest.current = props;
  const [across, upright] = pair.map((objective) => {
    const { heading = "", better = "" } = front.objectives[objective] ?? {};
    return `${capitalised(heading)}: ${better} is better`;
  });
  const options = useMemo(
    (): PlotOptions => ({
      scales: { x: { time: false, range: padded }, y: { range: padded } },
      axes: [{ ...axis(across), space: 70 }, axis(upright)],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [(plot) => paintPoints(plot, latest.current)],
        ready: [(plot) => plot.root.addEventListener("click", (event) => chooseNearest(plot, latest.current, event))],
      },
    }),
    [across, upright],
  );
  const valueOf = (index: number, side: 0 | 1) => front.points[index]?.[pair[side]] ?? 0;
  const order = [...front.points.keys()].sort((one, other) => valueOf(one, 0) - valueOf(other, 0));
  const pressKey = (event: KeyboardEvent) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) choose(order[order.indexOf(point) + step] ?? point);
  };
  const data: uPlot.AlignedData = [order.map((index) => valueOf(index, 0)), order.map((index) => valueOf(index, 1))];
  return (
    <div
      class="front-plot"
      role="application"
      aria-label="The front. Left and Right step through its points"
      tabIndex={0}
      onKeyDown={pressKey}
    >
      <Plot label={`${upright}, against ${across}`} options={options} data={data} />
    </div>
  );
}
