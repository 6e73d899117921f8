import { expect, test } from "./support/board";
import { plantFile } from "./support/server";

const PAINT = plantFile("paint.yaml");

test("a drag retimes the rest or shows the broken rule, and can be undone and redone", async ({ board }) => {
  await board.open(PAINT, {});
  await board.choose("A-1");
  await board.drag(0, "Filler");
  await expect(board.notice.locator(".error")).toContainText("Filler");
  await expect(board.notice).toContainText("Drop it on a unit that its recipe lists.");
  await expect(board.announcement).toContainText("on Mixer 1, Mon 1 Mar 06:00 to 08:00");

  // An hour later on Mixer 1, A is filled an hour later too.
  await board.drag(0.5);
  await expect(board.announcement).toContainText("on Mixer 1, Mon 1 Mar 07:00 to 09:00");
  await board.choose("A-1", 2);
  await expect(board.announcement).toContainText("09:00 to 11:00. Moved from Filler, Mon 1 Mar 08:00");
  await board.button("Undo").click();
  await expect(board.announcement).toContainText("08:00 to 10:00");
  await board.button("Redo").click();
  await expect(board.announcement).toContainText("09:00 to 11:00");
});

test("solves again around a pin", async ({ board }) => {
  await board.open(PAINT, {});
  await board.choose("A-1");
  await board.drag(0, "Mixer 2");
  await expect(board.announcement).toContainText("on Mixer 2, Mon 1 Mar 06:00 to 09:00");
  await board.button("Pin task").click();
  await expect(board.announcement).toContainText("Pinned");
  await board.solve();
  await expect(board.announcement).toContainText("on Mixer 2, Mon 1 Mar 06:00 to 09:00. Pinned");
  // B now goes first, from 08:00, and A is filled from 10:00 to 12:00.
  await expect(board.figure("Tardiness")).toHaveText("3 h");
  await board.button("Unpin task").click();
  await board.solve();
  await expect(board.figure("Tardiness")).toHaveText("1 h");
});

test("all of that works by keyboard", async ({ board, page }) => {
  const press = async (keys: string, announced: string | RegExp) => {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
    await expect(board.announcement).toContainText(announced);
  };
  await board.open(PAINT, {});
  await board.chart.waitFor();
  await press("g ArrowRight", "A-1, white, stage 1, on Mixer 1");
  await expect(board.chart).toBeFocused();
  await press("] End", "C-1, red, stage 2, on Filler, Mon 1 Mar 12:00 to 14:00");
  await press("Enter Shift+ArrowRight", "Moving to Filler, Mon 1 Mar 13:00");
  await press("Escape", "12:00 to 14:00");
  await press("Enter Shift+ArrowRight Enter", "13:00 to 15:00");
  await press("p", "Pinned");
  await press("Control+z", /15:00(?!. Pinned)/);
  await press("Control+z", "12:00 to 14:00");
  await press("Control+y", "13:00 to 15:00");
  await press("Home [ Enter ArrowDown Enter", "A-1, white, stage 1, on Mixer 2");

  const inView = () => page.getByRole("img", { name: "In view" }).getAttribute("aria-label");
  for (const key of ["+", "Shift+ArrowRight", "0"]) {
    const before = await inView();
    await page.keyboard.press(key);
    await expect.poll(inView).not.toBe(before);
  }
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("Pin or unpin it");
  await page.keyboard.press("Escape");
  await expect(board.chart).toBeFocused();
});

test("replans for a breakdown and a rush order, and shows what moved", async ({ board, page }) => {
  await board.open(PAINT, {});
  await board.choose("C-1", 2);
  const { x, width, middle } = await board.ring();
  await page.keyboard.down("Shift");
  await page.mouse.move(x, middle.y);
  await page.mouse.down();
  await page.mouse.move(x + (width - 1) / 2, middle.y);
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await expect(page.getByLabel("Unit", { exact: true })).toHaveValue("Filler");
  await expect(page.getByLabel("From")).toHaveValue("2021-03-01 12:00");
  await expect(page.getByLabel("Until")).toHaveValue("2021-03-01 13:00");
  await page.getByLabel("Now", { exact: true }).fill("2021-03-01 11:00");
  await board.button("Rush order").click();
  await page.getByLabel("Due").fill("2021-03-01 17:00");
  await board.button("Replan now").click();

  // C waits for the repair, and is an hour late like A. The rush order follows it, just in time.
  await expect(board.notice).toContainText("Replanned: tardiness 2 h");
  await expect(board.announcement).toContainText("13:00 to 15:00. Moved from Filler, Mon 1 Mar 12:00");
  await board.choose("RUSH1-1", 2);
  await expect(board.announcement).toContainText("15:00 to 17:00. New");
  await board.view("Report");
  await expect(page.getByRole("table", { name: /moved/i })).toContainText("C-1");
});

test("compares two scenarios", async ({ board, page }) => {
  await board.open(PAINT, {}, "compare");
  await board.button("Copy this scenario").click();
  await page.keyboard.type("Slow mixer\n");
  await board.button("Scenario: Slow mixer").waitFor();
  await board.choose("C-1", 2);
  await page.getByLabel("Start").fill("2021-03-01 15:00");
  await board.button("Move").click();
  await expect(board.figure("Tardiness")).toHaveText("4 h");
  await board.view("Compare");
  await expect(page.getByRole("row", { name: "B against A" }).getByRole("cell").first()).toHaveText("−3 better");
  await page.getByRole("application", { name: "Schedule of Slow mixer" }).focus();
  for (const key of ["ArrowRight", "]", "End"]) await page.keyboard.press(key);
  await expect(board.announcement).toContainText(["15:00 to 17:00", "12:00 to 14:00"]);

  await board.button("Scenario: Slow mixer").click();
  await board.button("Delete…").click();
  await board.button("Delete").click();
  await expect(page.getByRole("list", { name: "Scenarios" }).getByRole("link")).toHaveText(["Paint shop"]);
});

test("charts one above the other show the same rows", async ({ board, page }) => {
  const first = await board.prepare({ example: "fibre" }, { work_limit: 10 });
  await board.open({ copy: first }, undefined, "compare");
  await page.getByLabel("One above the other").check();
  const [upper, lower] = [page.getByRole("application").first(), page.getByRole("application").last()];
  await upper.hover();
  await page.mouse.wheel(0, 60);
  await expect.poll(() => lower.evaluate((chart) => chart.scrollTop)).toBe(60);
});

test("explores a front and adopts a point", async ({ board, page }) => {
  await board.open(plantFile("trade.yaml"), undefined, "front");
  await board.button("Find the front").click();
  const points = page.getByRole("table", { name: "Points of the front" });
  await expect(points.locator("td.number")).toHaveText(["1", "9", "2", "4", "4", "1"]);
  await expect(board.figure("Makespan")).toHaveText("2 h");
  await page.getByRole("application", { name: "The front" }).press("ArrowLeft");
  await expect(board.figure("Makespan")).toHaveText("1 h");
  await points.getByRole("radio").last().check();
  await expect(board.figure("Makespan")).toHaveText("4 h");
  await board.button("Adopt this point").click();
  await board.choose("resin-1");
  await expect(board.announcement).toContainText("on Slow, 0 h to 4 h");
});
