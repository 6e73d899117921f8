import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

function chromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.BATCHWRIGHT_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("There is no chromium on PATH. Install it, or name it in BATCHWRIGHT_CHROMIUM.");
  return found;
}

export default defineConfig({
  testDir: "tests",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  // Nothing waits for these: they only end a test that has failed, and leave room for a busy machine.
  timeout: 240_000,
  expect: { timeout: 90_000 },
  projects: [
    { name: "tests", testMatch: "*.spec.ts" },
    { name: "bench", testMatch: "*.bench.ts", timeout: 900_000 },
  ],
  use: {
    viewport: { width: 1366, height: 768 },
    // Not UTC, so that a date which slips through the browser's zone shows.
    timezoneId: "America/Los_Angeles",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: chromium(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
