// One chart on the page: what is in view and in hand, and the painting of it.
import { computed, type Signal, signal } from "@preact/signals";
import { bandsOf, clamp, Frame } from "./frame";
import { ACCENT, ALARM, cleanCanvas, INK } from "./looks";
import { type Model, type Move, nameOf, type Place, type Span, type Task, type TaskName } from "./model";
import { paintAxis, paintGround, ticksOf } from "./paint-ground";
import {
  type Carried,
  paintBreakdown,
  paintCarried,
  paintInstant,
  paintRoute,
  paintSigns,
  type Sketch,
} from "./paint-notes";
import { paintWork } from "./paint-work";

const MOST_ZOOM = 1e5;
const MARGIN = 0.006;

/** What the user may do besides looking. */
export interface Editing {
  /** Settles once the chart has the answer. It does not reject. */
  move: (move: Move) => Promise<void>;
  togglePin?: (task: Task) => void;
  markBreakdown?: (place: Place) => void;
}

export interface Content {
  model: Model;
  /** The whole of time, if that is more than the model's, as when two charts share an axis. */
  window?: Span;
  editing?: Editing;
  sketch?: Sketch;
  showsChanges?: boolean;
}

export class GanttView {
  readonly content: Signal<Content>;
  readonly size = signal({ width: 0, height: 0 });
  readonly scrolled = signal(0);
  readonly carried = signal<Carried | null>(null);
  /** A breakdown that is being drawn. */
  readonly stroke = signal<Place | null>(null);
  /** A move has been sent, and is not yet answered. */
  readonly waiting = signal(false);
  scroller: HTMLElement | null = null;

  readonly model = computed(() => this.content.value.model);
  readonly task = computed(() => this.model.value.task(this.chosen.value));
  readonly bands = computed(() => bandsOf(this.model.value, this.size.value.height));
  readonly whole = computed((): Span => {
    const { from, to } = this.content.value.window ?? this.model.value.window;
    return { from: from - MARGIN * (to - from), to: to };
  });
  readonly frame = computed(() => {
    const { width, height } = this.size.value;
    const shown = this.span.value ?? this.whole.value;
    return new Frame(this.model.value, this.bands.value, shown, Math.max(1, width), height, this.scrolled.value);
  });

  constructor(
    content: Content,
    readonly span: Signal<Span | null>,
    readonly chosen: Signal<TaskName | null>,
  ) {
    this.content = signal(content);
  }

  /** The start is kept near the schedule, so that the chart cannot be lost. */
  showFrom(from: number, length: number): void {
    const whole = this.whole.value;
    const start = clamp(from, whole.from, Math.max(whole.from, whole.to - length * 0.8));
    this.span.value = { from: start, to: start + length };
  }

  pan(pixels: number): void {
    const { span, scale } = this.frame.value;
    this.showFrom(span.from + pixels / scale, span.to - span.from);
  }

  /** The instant at `x` stays there. By default that is the chosen task, if it is in view. */
  zoom(factor: number, x = this.centreOfInterest()): void {
    const frame = this.frame.value;
    const whole = this.whole.value.to - this.whole.value.from;
    const length = Math.max(whole / MOST_ZOOM, (frame.span.to - frame.span.from) / factor);
    if (length >= whole) this.span.value = null;
    else this.showFrom(frame.time(x) - (length * x) / frame.width, length);
  }

  /** Scrolls and pans no more than it takes. */
  reveal(place: Place): void {
    const frame = this.frame.value;
    const length = frame.span.to - frame.span.from;
    if (place.to < frame.span.from + 0.01 * length || place.from > frame.span.to - 0.03 * length) {
      if (this.span.value) this.showFrom(place.from - 0.35 * length, length);
    }
    const band = this.bands.value[place.row];
    if (!band || !this.scroller) return;
    this.scrollTo(clamp(this.scroller.scrollTop, band.top + band.height - frame.height, band.top - frame.axis));
  }

  scrollTo(top: number): void {
    if (!this.scroller) return;
    this.scroller.scrollTop = top;
    this.scrolled.value = this.scroller.scrollTop;
  }

  choose(task: Task | undefined): void {
    this.chosen.value = task ? nameOf(task) : null;
  }

  /** Zooms in on a batch if it is too small to read. */
  visit(task: Task): void {
    const { tasks } = task.batch;
    const [from, to] = [Math.min(...tasks.map((each) => each.from)), Math.max(...tasks.map((each) => each.to))];
    if (to > from && (to - from) * this.frame.value.scale < 40) this.showFrom(from - 2 * (to - from), 5 * (to - from));
    this.choose(task);
    this.reveal(task);
  }

  carry(task: Task, row: number, from: number): void {
    this.carried.value = { task, row, from, to: from + task.to - task.from };
  }

  /** The ghost stays where it was dropped until the answer is here. */
  async drop(): Promise<void> {
    const carried = this.carried.value;
    const { editing, model } = this.content.value;
    if (carried && editing && (carried.row !== carried.task.row || carried.from !== carried.task.from)) {
      // A longer schedule would otherwise rescale the chart under the pointer.
      this.span.value = this.frame.value.span;
      this.waiting.value = true;
      await editing.move({ ...nameOf(carried.task), unit: model.rowName(carried.row), start: carried.from });
      this.waiting.value = false;
    }
    this.carried.value = null;
  }

  /** Reads everything that a painting depends on, so an effect that calls this runs again when any of it changes. */
  scene() {
    return {
      ...this.content.value,
      frame: this.frame.value,
      followed: this.task.value?.batch,
      carried: this.carried.value,
      stroke: this.stroke.value,
    };
  }

  paint(canvas: HTMLCanvasElement): void {
    const { frame, model, followed, carried, stroke, sketch, showsChanges = false } = this.scene();
    const context = cleanCanvas(canvas, frame.width, frame.height);
    if (!context) return;
    const ticks = ticksOf(frame);
    paintGround(context, frame, ticks);
    paintWork(context, frame, followed);
    if (followed) paintRoute(context, frame, followed, showsChanges);
    paintSigns(context, frame, showsChanges, followed);
    for (const place of [...(sketch?.breakdowns ?? []), ...(stroke ? [stroke] : [])])
      paintBreakdown(context, frame, place);
    if (followed && followed.due !== null)
      paintInstant(context, frame, followed.due, "Due", followed.lateBy > 0 ? ALARM : INK);
    const now = sketch?.now ?? model.chart.now;
    if (now !== null) paintInstant(context, frame, now, "Now", sketch ? ACCENT : INK);
    if (carried) paintCarried(context, frame, carried);
    paintAxis(context, frame, ticks);
  }

  private centreOfInterest(): number {
    const frame = this.frame.value;
    const x = this.task.value ? frame.x(this.task.value.from) : -1;
    return x >= 0 && x <= frame.width ? x : frame.width / 2;
  }
}
