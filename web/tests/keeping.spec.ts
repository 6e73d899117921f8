import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/board";
import { plantFile, PROGRAM } from "./support/server";

const PAINT = plantFile("paint.yaml");

test("downloads the plant and the schedule in every format", async ({ board, page }) => {
  await board.open(PAINT, {});
  const saved = (name: string) => join(board.server.scratch, name);
  const formats = [
    ["Plant, as YAML", "name: Paint shop"],
    ["Plant, as JSON", '"Paint shop"'],
    ["Plant, as a workbook", "xl/workbook.xml"],
    ["Plant, as CSV files", "orders.csv"],
    ["Plant, as a MILP in MPS format", "ENDATA"],
    ["Schedule, as B2MML", "OperationsSchedule"],
    ["Schedule, as JSON", '"batches"'],
    ["Schedule, as CSV", "task,Mixer 1,A-1"],
    ["Schedule, as a workbook", "xl/workbook.xml"],
    ["Schedule, as a web page", "</html>"],
    ["Schedule, as a picture", "</svg>"],
  ];
  for (const [name, content] of formats) {
    await board.button("Download").press("Enter");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name }).press("Enter"),
    ]);
    await download.saveAs(saved(download.suggestedFilename()));
    expect(readFileSync(saved(download.suggestedFilename()), "latin1")).toContain(content);
    // Chromium silently drops the eleventh download within one second.
    await page.waitForTimeout(120);
  }
  execFileSync(PROGRAM, ["check", saved("paint-shop-plant.xlsx"), saved("paint-shop-schedule.json")]);
});

test("says why a plant has no MILP", async ({ board, page }) => {
  await board.open({ example: "dairy-week" });
  await board.button("Download").click();
  await page.getByRole("button", { name: "LP format" }).click();
  await expect(board.notice).toContainText(/cannot be written as a MILP.*lacks calendars/);
});

test("prints a unit's work list, and nothing else", async ({ board, page }) => {
  await board.open(PAINT, {}, "work");
  await page.getByRole("link", { name: "Filler" }).click();
  await expect(page.locator("tbody tr")).toHaveText([/08:00.*A-1/, /10:00.*B-1/, /12:00.*C-1/]);
  await page.evaluate(() => (window.print = () => (document.title = "printed")));
  await board.button("Print").click();
  await expect(page).toHaveTitle("printed");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("heading")).toHaveText("Work list of Filler");
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(page.getByRole("columnheader", { name: "Done" })).toBeVisible();
});

test("pages a long work list, but prints all of it", async ({ board, page }) => {
  const plant = join(board.server.scratch, "long.yaml");
  writeFileSync(plant, "{format: 1, units: [U], products: {P: {batches: 130, recipe: [{units: {U: 1}}]}}}");
  await board.open(plant, { work_limit: 10 }, "work");
  await board.button("Next page").click();
  await expect(page.locator("tbody tr")).toHaveCount(30);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator("tbody tr")).toHaveCount(130);
});

test("work survives a reload and a restart, and only Save writes the user's file", async ({ board, page }) => {
  const own = join(board.server.scratch, "mine.yaml");
  copyFileSync(PAINT, own);
  await board.server.start(own);
  await page.goto(board.server.address);
  await board.solve();
  await board.choose("C-1", 2);
  await page.keyboard.press("p");
  await expect(board.announcement).toContainText("Pinned");
  await page.reload();
  await board.choose("C-1", 2);
  await expect(board.announcement).toContainText("12:00 to 14:00. Pinned");

  await board.server.kill();
  await page.keyboard.press("p");
  await expect(page.getByRole("alert")).toContainText("The server does not answer");
  await board.server.start(own);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.reload();
  await board.choose("C-1", 2);
  await expect(board.announcement).toContainText("12:00 to 14:00. Pinned");

  expect(readFileSync(own, "utf8")).toBe(readFileSync(PAINT, "utf8"));
  await board.button("Save").click();
  await expect(board.button("Saved")).toBeDisabled();
  expect(readFileSync(own, "utf8")).toMatch(/pins:[^]*C-1/);
});
