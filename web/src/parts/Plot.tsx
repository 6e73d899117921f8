import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { FONT, MUTED } from "../gantt/looks";
import { figure } from "../wording";
import { useResize } from "./resize";

export type PlotOptions = Omit<uPlot.Options, "width" | "height">;

export function axis(label?: string): uPlot.Axis {
  return {
    label,
    labelSize: 18,
    labelFont: `600 11px ${FONT}`,
    font: `11px ${FONT}`,
    stroke: MUTED,
    gap: 3,
    grid: { stroke: "#e9ecf0", width: 1 },
    ticks: { show: false },
    values: (_plot, ticks) => ticks.map(figure),
    size: (_plot, texts: string[] | null, index) =>
      index === 0 ? 20 : 12 + 6.5 * Math.max(4, ...(texts ?? []).map((text) => text.length)),
  };
}

interface Props {
  label: string;
  /** The plot is made again if this changes, so it should be memoised. */
  options: PlotOptions;
  data: uPlot.AlignedData;
}

/** It fills the size that the style sheet gives it. */
export function Plot({ label, options, data }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const size = () => ({ width: box.current?.clientWidth ?? 0, height: box.current?.clientHeight ?? 0 });
  useLayoutEffect(() => {
    const plain = { legend: { show: false }, cursor: { show: false }, padding: [10, 14, 0, 0] as uPlot.Padding };
    const made = new uPlot({ ...plain, ...options, ...size() }, data, box.current ?? undefined);
    plot.current = made;
    return () => made.destroy();
  }, [options]);
  useLayoutEffect(() => plot.current?.setData(data), [data]);
  useResize(box, () => plot.current?.setSize(size()), []);
  return <div ref={box} class="plot" role="img" aria-label={label} />;
}
