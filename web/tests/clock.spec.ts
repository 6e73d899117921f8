import { expect, test } from "@playwright/test";
import { Clock } from "../src/gantt/clock";
import { Lane } from "../src/gantt/lane";

// A leap day, and a Saturday.
const clock = new Clock({ start: "2020-02-29T06:10:00", time_unit: "h", seconds_per_unit: 3600 });
const texts = (ticks: { text: string }[]) => ticks.map(({ text }) => text);

test("ticks and snapping follow the wall clock, not the plant's zero", () => {
  const hours = clock.ticks({ from: 0, to: 24 }, 5);
  expect(texts(hours.fine)).toEqual(["06:00", "12:00", "18:00", "00:00", "06:00"]);
  expect(texts(hours.coarse)).toEqual(["Sat 29 Feb", "Sun 1 Mar"]);
  const weeks = clock.ticks({ from: 0, to: 240 }, 100);
  expect(texts(weeks.fine)).toEqual(["Mon 24", "Mon 2", "Mon 9"]);
  expect(texts(weeks.coarse)).toEqual(["Feb 2020", "Mar 2020"]);
  expect(texts(clock.ticks({ from: 0, to: 8000 }, 2000).fine)).toEqual(["Jan", "Apr", "Jul", "Oct", "Jan"]);
  expect(clock.instant(clock.snap(1.1, 0.9))).toBe("Sat 29 Feb 07:00");
  expect(clock.fromField(clock.toField(30.5))).toBe(30.5);
});

test("a lane finds a long stretch that begins before the short ones out of view", () => {
  const lane = new Lane([
    { from: 5, to: 6 },
    { from: 0, to: 20 },
    { from: 11, to: 12 },
    { from: 30, to: 31 },
  ]);
  expect(lane.within({ from: 10, to: 15 }).map(({ from }) => from)).toEqual([0, 11]);
  expect(lane.nearest(27)?.from).toBe(30);
  expect(lane.nearest(27, 1)).toBeUndefined();
});
