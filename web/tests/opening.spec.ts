import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/board";
import { plantFile, PROGRAM } from "./support/server";

const PAINT = plantFile("paint.yaml");

test("opens an example, a dropped YAML file and a workbook", async ({ board, page }) => {
  await board.server.start();
  await page.goto(board.server.address);
  await page.getByRole("button", { name: /dairy-week$/ }).click();
  await board.view("Orders");
  await expect(page.getByRole("heading", { name: "60 orders" })).toBeVisible();

  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "paint.yaml"));
      return transfer;
    },
    readFileSync(PAINT, "utf8"),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await board.button("Find a schedule").click();
  await expect(board.figure("Tardiness")).toHaveText("1 h");

  const workbook = join(board.server.scratch, "paint.xlsx");
  execFileSync(PROGRAM, ["convert", PAINT, "-o", workbook]);
  await page.getByRole("link", { name: "Batchwright" }).click();
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "torn.xlsx", mimeType: "", buffer: readFileSync(workbook).subarray(0, 999) });
  await expect(board.notice.locator(".error")).toBeVisible();
  await page.locator("input[type=file]").setInputFiles(workbook);
  await board.view("Orders");
  await expect(page.getByLabel("Order, row 3")).toHaveValue("C");
});

test("edits orders in the table", async ({ board, page }) => {
  await board.open(PAINT, {}, "orders");
  await expect(page.getByRole("row").nth(1)).toContainText("1 h late");
  const due = page.getByLabel("Due, row 1");
  await due.fill("soon");
  await due.press("Enter");
  await expect(due).toHaveAttribute("aria-invalid", "true");
  await expect(page.getByRole("alert")).toContainText("soon");
  await due.fill("2021-03-01 08:00");
  await due.press("Enter");
  await expect(page.getByRole("row").nth(1)).toContainText("2 h late");

  await board.button("Remove B").click();
  await board.button("Add an order").click();
  await page.keyboard.type("D");
  await page.getByLabel("Batches, row 3").fill("2");
  await board.solve();
  await board.choose("D-2");
  await expect(board.figure("Tardiness")).toHaveText("2 h");
  await board.view("Plant");
  await expect(page.getByRole("textbox")).toContainText("# a Monday");
  await expect(page.getByRole("textbox")).not.toContainText("id: B");
});

test("marks an error in the plant's text on its line", async ({ board, page }) => {
  await board.open(PAINT, {}, "plant");
  await page.locator(".cm-line", { hasText: "objective:" }).click();
  await page.keyboard.type("x");
  await expect(page.locator(".cm-line:has(.cm-lintRange-error)")).toHaveText("objective: tardinessx");
  await expect(board.panel).toContainText("Line 8");

  await board.view("Schedule");
  await board.button("Mend the plant").click();
  await board.panel.getByRole("button", { name: "Line 8" }).click();
  for (const key of ["Shift+End", "Delete"]) await page.keyboard.press(key);
  await page.keyboard.insertText("objective: makespan");
  await expect(board.panel).toContainText("the plant can be solved");
  await page.keyboard.press("Control+Enter");
  // C is released after 4 h, and takes 4 h.
  await expect(board.notice).toContainText("makespan 8 h");
});

test("says why a plant is infeasible", async ({ board, page }) => {
  const plant = join(board.server.scratch, "tight.yaml");
  writeFileSync(plant, readFileSync(PAINT, "utf8").replace("white, due", "white, deadline"));
  await board.open(plant);
  await board.button("Solve").click();
  await expect(page.getByRole("heading", { name: "No schedule can keep all the rules" })).toBeVisible();
  await expect(page.locator(".findings")).toContainText(/order A.*deadline|deadline.*order A/i);
});

test("shows names as text", async ({ board, page }) => {
  const plant = join(board.server.scratch, "names.yaml");
  const renamed = readFileSync(PAINT, "utf8").replace(/\b(Paint shop|Filler|white|A)\b/g, '"<u>$1</u>&amp;"');
  writeFileSync(plant, renamed);
  await board.open(plant, {});
  await board.choose("<u>A</u>&amp;-1", 2);
  await expect(board.panel).toContainText("<u>Filler</u>&amp;");
  await expect(page.locator("u")).toHaveCount(0);
  for (const view of ["Report", "Work lists", "Orders"]) {
    await board.view(view);
    await expect(page.getByRole("table")).toContainText("<u>");
    await expect(page.locator("u")).toHaveCount(0);
  }
});
