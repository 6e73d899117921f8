// Measures one plant for bench/suite_board.py, which names the files and the search's time in the environment.
import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Scenario } from "../src/api/types";
import { type Board, expect, test } from "./support/board";

const FRAMES = 120;
const DROPS = 20;

declare global {
  interface Window {
    /** When the next painting with nothing in hand has been handed to the screen. */
    painted: () => Promise<number>;
    answered: Promise<number>;
  }
}

function watchPaintings(): void {
  window.painted = () =>
    new Promise((resolve) => {
      // The observer is called in a task of its own, after the frame's rendering.
      const observer = new PerformanceObserver((entries) => {
        const paintings = entries.getEntriesByName("chart") as PerformanceMeasure[];
        if (!paintings.some(({ detail }) => (detail as { settled: boolean }).settled)) return;
        observer.disconnect();
        resolve(performance.now());
      });
      observer.observe({ type: "measure" });
    });
  window.answered = window.painted();
}

/** Turns the wheel once a frame, there and back, and counts the paintings. */
function framesPerSecond(page: Page): Promise<number> {
  return page.locator(".gantt-plot").evaluate(async (plot, frames) => {
    let paintings = 0;
    const observer = new PerformanceObserver((entries) => (paintings += entries.getEntriesByName("chart").length));
    observer.observe({ type: "measure" });
    const began = performance.now();
    for (let frame = 0; frame < frames; frame++) {
      plot.dispatchEvent(new WheelEvent("wheel", { deltaX: frame < frames / 2 ? 3 : -3, cancelable: true }));
      await new Promise(requestAnimationFrame);
    }
    await new Promise((resolve) => setTimeout(resolve));
    paintings += observer.takeRecords().length;
    observer.disconnect();
    return (1000 * paintings) / (performance.now() - began);
  }, FRAMES);
}

/** From letting go of a task, dragged later by twice its length, to the chart with the answer. */
async function drop(board: Board, batch: string): Promise<{ ms: number; moved: boolean }> {
  const { page } = board;
  await board.choose(batch);
  await board.panel.getByRole("list", { name: "Route" }).waitFor();
  await page.evaluate(() => {
    window.answered = new Promise((resolve) => {
      const released = ({ timeStamp }: Event) => resolve(window.painted().then((time) => time - timeStamp));
      addEventListener("pointerup", released, { once: true, capture: true });
    });
  });
  const answer = page.waitForResponse(/edits$/);
  await board.drag(Math.max(2, 12 / ((await board.ring()).width - 1)));
  const ms = await page.evaluate(() => window.answered);
  return { ms, moved: (await answer).ok() };
}

test("the board's speed", async ({ board, page }) => {
  const { BOARD_PLANT: plant = "", BOARD_RESULT: result = "", BOARD_SECONDS: seconds } = process.env;
  const id = await board.prepare(plant, { time_limit: Number(seconds), threads: undefined });
  const { chart } = await board.call<Scenario>(`scenarios/${id}`);
  if (!chart) throw new Error(`${plant} got no schedule.`);

  await page.addInitScript(watchPaintings);
  await page.goto(`${board.server.address}#/${id}/schedule`);
  const load = await page.evaluate(() => window.answered);

  await board.chart.press("0");
  const frames = [];
  for (const zooms of [1, 4, 4]) {
    for (let count = 0; count < zooms; count++) await board.chart.press("+");
    frames.push(await framesPerSecond(page));
  }

  const drops = [];
  for (let count = 0; count < DROPS; count++) {
    const [batch = ""] = chart.batches[Math.floor(((count + 0.5) * chart.batches.length) / DROPS)] ?? [];
    drops.push(await drop(board, batch));
  }
  expect(drops.some(({ moved }) => moved)).toBe(true);
  const browser = page.context().browser()?.version();
  writeFileSync(result, JSON.stringify({ tasks: chart.tasks.length, load, frames, drops, browser }));
});
