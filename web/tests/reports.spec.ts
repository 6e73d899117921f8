// The scripts of the stand-alone pages that `-o FILE.html` writes (src/report/assets).
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { boxOf } from "./support/board";
import { plantFile, PROGRAM } from "./support/server";

function written(...words: string[]): string {
  const path = test.info().outputPath("report.html");
  execFileSync(PROGRAM, [...words, "--threads", "1", "-o", path]);
  return pathToFileURL(path).href;
}

test("a schedule's page zooms, follows a batch and shows tooltips", async ({ page }) => {
  await page.goto(written("solve", plantFile("paint.yaml")));
  const { width } = await boxOf(page.locator(".plot"));
  await page.locator("#zoom-in").click();
  expect((await boxOf(page.locator(".plot"))).width / width).toBeCloseTo(1.5, 1);
  await page.locator("#zoom-fit").click();
  await page.locator("#follow").fill("B");
  const followed = page.locator(".marks .followed");
  await expect(followed.first()).toHaveAttribute("data-batch", "B-1");
  await expect(page.locator('.followed:not([data-batch="B-1"])')).toHaveCount(0);
  await followed.locator("rect.process").last().hover({ force: true });
  await expect(page.locator("#tooltip")).toContainText("B-1");
});

test("a front's page draws the chosen point", async ({ page }) => {
  await page.goto(written("pareto", plantFile("trade.yaml"), "--objectives", "makespan,cost"));
  await expect(page.locator(".marks")).toContainText("Middling");
  // Cost is on the level axis.
  await page.locator(".front > svg").press("ArrowRight");
  await expect(page.locator("#chosen")).toContainText("makespan 1 h, cost 9");
  await expect(page.locator(".marks")).toContainText("Fast");
});
