import { expect, test } from "@playwright/test";
import { plainDates, shortTimes } from "../src/times";

test("a broken rule has dates and short times", () => {
  expect(
    shortTimes("A-1 starts at Tue 2026-03-03 19:05 (37.083333 h), but is pinned at Tue 2026-03-03 18:00 (36 h)"),
  ).toBe("A-1 starts at Tue 3 Mar 19:05, but is pinned at Tue 3 Mar 18:00");
  expect(shortTimes("A-1 ends at 41.083333 h, after the horizon at 40 h")).toBe(
    "A-1 ends at 41.08 h, after the horizon at 40 h",
  );
  expect(shortTimes("mix is short by 0.123456 at 1.333333 d")).toBe("mix is short by 0.123456 at 1.33 d");
});

test("a tiny violation still shows", () => {
  expect(shortTimes("ends at 40.001234 h, after 40 h")).toBe("ends at 40.001 h, after 40 h");
  expect(shortTimes("waits 0.000312 h in U1")).toBe("waits 0.0003 h in U1");
  expect(shortTimes("for 0.3299 h, but takes 0.33 to 1 h")).toBe("for 0.3299 h, but takes 0.33 to 1 h");
  const close = "ends at Tue 2026-03-03 18:00 (36.001 h), after Tue 2026-03-03 18:00 (36 h)";
  expect(shortTimes(close)).toBe(close);
});

test("a cure is not rounded", () => {
  expect(plainDates("by 2.083333 h, to Tue 2026-03-03 19:05 (37.083333 h)")).toBe("by 2.083333 h, to Tue 3 Mar 19:05");
  const odd = "by 2.004 h, to Tue 2026-03-03 18:00 (36.004 h)";
  expect(plainDates(odd)).toBe(odd);
});
