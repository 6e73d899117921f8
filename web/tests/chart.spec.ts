import { boxOf, expect, test } from "./support/board";
import { plantFile } from "./support/server";

test("solves live, stops when asked, and draws shifts, cleanings, tanks and crews", async ({ board, page }) => {
  await board.open({ example: "dairy-week" });
  await board.button("Search settings").click();
  await page.getByLabel("Time limit").fill("3600");
  await page.getByLabel("Threads").fill("1");
  await board.button("Solve").click();
  await expect(page.getByTestId("status")).toHaveText("Searching");
  await expect(page.getByTestId("Gap")).toContainText("%");

  // The first schedules of this plant are far from its best, which is under 5 h.
  const tardiness = async () => parseFloat((await board.figure("Tardiness").innerText()).replace(",", ""));
  const first = await tardiness();
  await expect.poll(tardiness, { intervals: [100] }).toBeLessThan(Math.max(first, 50));
  await board.button("Stop").click();
  await expect(page.getByTestId("status")).toHaveText("Keeps all rules");
  expect(await tardiness()).toBeLessThanOrEqual(first);

  await expect(page.getByRole("list", { name: "Marks" })).toContainText(/in a tank.*cleaning.*closed.*down.*in use/);
  const plot = await boxOf(page.locator(".gantt-plot"));
  await page.mouse.move(plot.middle.x, (await board.row("fill operators")).middle.y);
  await expect(page.getByRole("tooltip")).toContainText(/\d of \d in use, (Wed 4|Thu 5) Mar/);
});

test("zooms and pans, and a click shows a batch's route and why it is late", async ({ board, page }) => {
  await board.open(plantFile("paint.yaml"), {});
  await board.choose("A-1", 2);
  const whole = await board.ring();
  await page.keyboard.press("Escape");
  await expect.poll(() => board.colourAt({ x: whole.x + 6, y: whole.middle.y })).toBe("#0072b2");

  await page.mouse.click(whole.middle.x, whole.middle.y);
  await expect(board.panel).toContainText("A is 1 h late. Its recipe takes at least 4 h");
  await expect(board.panel.getByRole("list", { name: "Route" }).getByRole("listitem")).toHaveText([
    /Mixer 1.*Mon 1 Mar 06:00 to 08:00/,
    /Filler.*Mon 1 Mar 08:00 to 10:00/,
  ]);

  await board.button("Zoom in").click();
  await expect.poll(async () => (await board.ring()).width / whole.width).toBeCloseTo(1.6, 1);
  const zoomed = await board.ring();
  const onAxis = (await boxOf(page.locator(".gantt-corner"))).middle.y;
  await page.mouse.move(600, onAxis);
  await page.mouse.down();
  await page.mouse.move(500, onAxis);
  await page.mouse.up();
  await expect.poll(async () => (await board.ring()).x).toBe(zoomed.x - 100);
  await board.button("Fit").click();
  await expect.poll(() => board.ring()).toEqual(whole);
});

test("shows a network's stock levels", async ({ board, page }) => {
  await board.open({ example: "kondili" }, {});
  const stock = page.locator(".gantt-name.stock").first();
  await page.mouse.move(600, (await boxOf(stock)).middle.y);
  await expect(page.getByRole("tooltip")).toContainText(/Level [\d.]+, [\d.]+ h/);
});

test("plots a reactor's profiles", async ({ board, page }) => {
  await board.open({ example: "dynamic-reactor" }, { work_limit: 100 });

  await expect(page.locator(".profile").first()).toContainText("control");
  await expect(page.locator(".profile").last()).toContainText("state");
  await expect(page.locator(".profile canvas").first()).toBeVisible();
});
