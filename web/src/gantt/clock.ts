// A plant's time as words and as ticks. Dates are the plant's wall clock, which has no zone, so they are kept as UTC.
import type { Chart } from "../api/types";
import { figure } from "../wording";
import type { Span } from "./model";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;
const MONTH = 30 * DAY;
const A_MONDAY = 4 * DAY;
const STEPS = [
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  DAY,
  WEEK,
  ...[1, 3, 12, 120].map((count) => count * MONTH),
];

export interface Tick {
  time: number;
  text: string;
}

/** The first of 1, 2, 5, 10, 20, ... and their tenths that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

function wordsOf(ms: number) {
  const [weekday = "", day = "", month = "", year = "", time = ""] = new Date(ms).toUTCString().split(/,? /);
  return { weekday, day: Number(day), month, year, time: time.slice(0, 5) };
}

/** The starts of the periods of this length that touch the span. */
function boundaries(step: number, from: number, to: number): number[] {
  const first = new Date(from);
  const months = step / MONTH;
  const nth = (count: number) =>
    months >= 1
      ? Date.UTC(
          0,
          (Math.floor(((first.getUTCFullYear() - 1900) * 12 + first.getUTCMonth()) / months) + count) * months,
        )
      : A_MONDAY + (Math.floor((from - A_MONDAY) / step) + count) * step;
  const found = [];
  for (let count = 0; nth(count) <= to && count < 1000; count++) found.push(nth(count));
  return found;
}

export class Clock {
  readonly unit: string;
  private readonly msPerUnit: number;
  private readonly zero: number | null;

  constructor(chart: Pick<Chart, "start" | "time_unit" | "seconds_per_unit">) {
    this.unit = chart.time_unit;
    this.msPerUnit = 1000 * chart.seconds_per_unit;
    this.zero = chart.start === null ? null : Date.parse(`${chart.start}Z`);
  }

  get dated(): boolean {
    return this.zero !== null;
  }

  agreesWith(other: Clock): boolean {
    return this.zero === other.zero && this.unit === other.unit;
  }

  /** The planner's own wall clock in the plant's time, if the plant has dates. */
  present(): number | null {
    return this.dated ? this.timeAt(Date.now() - new Date().getTimezoneOffset() * MINUTE) : null;
  }

  instant(time: number): string {
    if (!this.dated) return `${figure(time)} ${this.unit}`;
    const { weekday, day, month, time: clock } = wordsOf(this.minuteOf(time));
    return `${weekday} ${day} ${month} ${clock}`;
  }

  interval({ from, to }: Span): string {
    const [first, last] = [this.instant(from), this.instant(to)];
    const sameDay = this.dated && first.slice(0, -5) === last.slice(0, -5);
    return first === last ? first : `${first} to ${sameDay ? last.slice(-5) : last}`;
  }

  length(time: number): string {
    const minutes = Math.round((time * this.msPerUnit) / MINUTE);
    if (!this.dated || minutes === 0) return `${figure(time)} ${this.unit}`;
    const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
    return [hours && `${figure(hours)} h`, rest && `${rest} min`].filter(Boolean).join(" ");
  }

  /** As a plant file has it: "2026-03-02 08:05", or a number if the plant has no dates. */
  toField(time: number): string {
    return this.dated ? new Date(this.minuteOf(time)).toISOString().slice(0, 16).replace("T", " ") : String(tidy(time));
  }

  /** NaN if it is no instant. */
  fromField(text: string): number {
    return this.dated ? this.timeAt(Date.parse(`${text.replace(" ", "T")}Z`)) : parseFloat(text);
  }

  /** The shortest round length of time that is at least `least`. */
  step(least: number): number {
    return this.dated ? this.msStep(least) / this.msPerUnit : roundStep(least);
  }

  /** The nearest round instant. */
  snap(time: number, least: number): number {
    const step = this.step(least);
    const offset = this.dated ? this.timeAt(A_MONDAY) % step : 0;
    return tidy(offset + Math.round((time - offset) / step) * step);
  }

  /** Fine ticks at least `gap` apart, and the days, months or years that they lie in. */
  ticks({ from, to }: Span, gap: number): { fine: Tick[]; coarse: Tick[] } {
    if (!this.dated) {
      const step = roundStep(gap * 1.3);
      const fine = Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, count) => {
        const time = tidy((Math.floor(from / step) + count) * step);
        return { time, text: `${time.toLocaleString("en-GB", { maximumFractionDigits: 6 })} ${this.unit}` };
      });
      return { fine, coarse: [] };
    }
    const every = (step: number, text: (words: ReturnType<typeof wordsOf>) => string) =>
      boundaries(step, this.msOf(from), this.msOf(to)).map((ms) => ({
        time: this.timeAt(ms),
        text: text(wordsOf(ms)),
      }));
    const step = this.msStep(gap);
    if (step < DAY) {
      return { fine: every(step, (at) => at.time), coarse: every(DAY, (at) => `${at.weekday} ${at.day} ${at.month}`) };
    }
    if (step < MONTH) {
      return {
        fine: every(step, (at) => `${at.weekday} ${at.day}`),
        coarse: every(MONTH, (at) => `${at.month} ${at.year}`),
      };
    }
    if (step < 12 * MONTH) return { fine: every(step, (at) => at.month), coarse: every(12 * MONTH, (at) => at.year) };
    return { fine: every(step, (at) => at.year), coarse: [] };
  }

  private msStep(least: number): number {
    return STEPS.find((step) => step >= least * this.msPerUnit) ?? 1200 * MONTH;
  }

  private msOf(time: number): number {
    return (this.zero ?? 0) + time * this.msPerUnit;
  }

  private minuteOf(time: number): number {
    return Math.round(this.msOf(time) / MINUTE) * MINUTE;
  }

  private timeAt(ms: number): number {
    return (ms - (this.zero ?? 0)) / this.msPerUnit;
  }
}
