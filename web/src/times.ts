// The checker and the solvers word times exactly, for those who will look them up in a file. A planner reads the clock.

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const MINUTES_PER: Record<string, number> = { min: 1, h: 60, d: 1440 };
/** Such as "Tue 2026-03-03 19:05 (37.083333 h)". */
const INSTANT = /\b([A-Z][a-z]{2}) \d{4}-(\d\d)-(\d\d) (\d\d:\d\d) \((-?[\d.]+) (min|h|d)\)/g;
/** The number of "2.5 h", and both of "2.5 to 3 h". */
const TIME = /(?<![\w.])\d+(?:\.\d+)?(?=(?: to [\d.]+)? (?:min|h|d)\b)/g;
const EXACT_DECIMALS = 6;

/** Whether the words that stand for the exact texts tell all of them apart. */
function keepsApart(exact: string[], short: (text: string) => string): boolean {
  return new Set(exact.map(short)).size === new Set(exact).size;
}

function asDate(instant: string): string {
  return instant.replace(
    INSTANT,
    (_, weekday: string, month: string, day: string, clock: string) =>
      `${weekday} ${Number(day)} ${MONTHS[Number(month) - 1] ?? month} ${clock}`,
  );
}

function isOnTheMinute(instant: string): boolean {
  const [, , , , , time = "", unit = ""] = [...instant.matchAll(INSTANT)][0] ?? [];
  const per = MINUTES_PER[unit] ?? 1;
  return Math.abs(Number(time) - Math.round(Number(time) * per) / per) < 10 ** -EXACT_DECIMALS;
}

/** "Tue 3 Mar 19:05", wherever that loses nothing. It suits a cure, whose figures must not be rounded. */
export function plainDates(text: string): string {
  if (!keepsApart(text.match(INSTANT) ?? [], asDate)) return text;
  return text.replace(INSTANT, (instant) => (isOnTheMinute(instant) ? asDate(instant) : instant));
}

/** With dates, and as few decimals from two up as leave different times different, and none of them 0. */
export function shortTimes(message: string): string {
  const text = keepsApart(message.match(INSTANT) ?? [], asDate) ? asDate(message) : message;
  for (let decimals = 2; decimals < EXACT_DECIMALS; decimals++) {
    const rounded = (time: string) => String(Number(Number(time).toFixed(decimals)));
    if (keepsApart(["0", ...(text.match(TIME) ?? [])], rounded)) return text.replace(TIME, rounded);
  }
  return text;
}
