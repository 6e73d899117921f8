// The board as its tests see it. Every test also fails on a script error, a breach of the content security policy, or
// a request to anywhere but the server.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import type { Job, NewJob, NewScenario, Scenario } from "../../src/api/types";
import { Server } from "./server";

export async function boxOf(element: Locator) {
  const box = await element.boundingBox();
  if (!box) throw new Error("The element is not on show.");
  return { ...box, middle: { x: box.x + box.width / 2, y: box.y + box.height / 2 } };
}

export class Board {
  constructor(
    readonly page: Page,
    readonly server: Server,
  ) {}

  get chart(): Locator {
    return this.page.getByRole("application", { name: "Schedule" });
  }

  /** What a screen reader says of the chosen task. */
  get announcement(): Locator {
    return this.page.getByTestId("announcement");
  }

  get notice(): Locator {
    return this.page.getByRole("status");
  }

  get panel(): Locator {
    return this.page.getByRole("complementary");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  figure(name: string): Locator {
    return this.page.locator(`.figures dt:text-is("${name}") + dd`);
  }

  async view(name: string): Promise<void> {
    await this.page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();
  }

  /** Sets a scenario up through the API, for tests that are about something else. */
  async prepare(plant: string | NewScenario, job?: Partial<NewJob>): Promise<string> {
    if (!this.server.address) await this.server.start();
    const file = typeof plant === "string" && { name: basename(plant), base64: readFileSync(plant, "base64") };
    const { id } = await this.call<Scenario>("scenarios", file ? { file } : (plant as NewScenario));
    if (!job) return id;
    const started = await this.call<Job>("jobs", { scenario: id, type: "solve", threads: 1, ...job });
    const state = async () => (await this.call<Job>(`jobs/${started.id}`)).state;
    await expect.poll(state, { intervals: [25, 50, 100] }).not.toBe("running");
    return id;
  }

  async open(plant: string | NewScenario, job?: Partial<NewJob>, view = "schedule"): Promise<void> {
    const id = await this.prepare(plant, job);
    await this.page.goto(`${this.server.address}#/${id}/${view}`);
  }

  async call<Answer>(path: string, data?: object): Promise<Answer> {
    const method = data ? "POST" : "GET";
    const response = await this.page.request.fetch(`${this.server.address}api/${path}`, { method, data });
    await expect(response).toBeOK();
    return (await response.json()) as Answer;
  }

  async solve(): Promise<void> {
    await this.button("Solve").click();
    await expect(this.notice).toContainText("Solved");
  }

  async choose(batch: string, stage = 1): Promise<void> {
    await this.page.getByRole("searchbox").fill(batch);
    await this.page.keyboard.press("Enter");
    for (let passed = 1; passed < stage; passed++) await this.page.keyboard.press("]");
    await expect(this.announcement).toContainText(new RegExp(`^${batch}, .*, stage ${stage},`));
  }

  ring() {
    return boxOf(this.page.locator(".gantt-ring"));
  }

  row(name: string) {
    return boxOf(this.page.locator(".gantt-names").getByTitle(name, { exact: true }));
  }

  /** Drags the chosen task by so many of its own lengths, and on to a unit's row. */
  async drag(lengths: number, unit?: string): Promise<void> {
    const { middle, width } = await this.ring();
    const { y } = unit ? (await this.row(unit)).middle : middle;
    await this.page.mouse.move(middle.x, middle.y);
    await this.page.mouse.down();
    await this.page.mouse.move(middle.x + lengths * (width - 1), y, { steps: 2 });
    await this.page.mouse.up();
  }

  /** As `#rrggbb`. */
  colourAt({ x, y }: { x: number; y: number }): Promise<string> {
    return this.chart.locator("canvas").evaluate(
      (canvas: HTMLCanvasElement, [across, down]) => {
        const { left, top } = canvas.getBoundingClientRect();
        const pixel = canvas.getContext("2d")?.getImageData(across - left, down - top, 1, 1).data ?? [];
        return `#${[...pixel]
          .slice(0, 3)
          .map((part) => part.toString(16).padStart(2, "0"))
          .join("")}`;
      },
      [x, y] as const,
    );
  }
}

export const test = base.extend<{ board: Board }>({
  board: async ({ page }, use) => {
    const server = new Server();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(server.address) || faults.push(request.url()));
    await use(new Board(page, server));
    await server.remove();
    expect(faults).toEqual([]);
  },
});

export { expect };
