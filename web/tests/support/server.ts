import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const PROGRAM = process.env.BATCHWRIGHT_PROGRAM ?? join(ROOT, "build/batchwright");

export function plantFile(name: string): string {
  return join(ROOT, "web/tests/plants", name);
}

/** `batchwright serve` on a free port of loopback, in a folder of its own. */
export class Server {
  readonly scratch = mkdtempSync(join(tmpdir(), "batchwright-board-"));
  address = "";
  private process: ChildProcess | null = null;

  /** A second start takes the port of the first. */
  async start(...words: string[]): Promise<void> {
    const port = this.address ? new URL(this.address).port : "0";
    const flags = ["--port", port, "--folder", join(this.scratch, "board")];
    const started = spawn(PROGRAM, ["serve", ...words, ...flags], { stdio: ["ignore", "pipe", "inherit"] });
    this.process = started;
    for await (const line of createInterface(started.stdout)) {
      const address = /http:\/\/\S+/.exec(line)?.[0];
      if (!address) continue;
      this.address = address;
      return;
    }
    throw new Error(`${PROGRAM} ended without serving.`);
  }

  async kill(): Promise<void> {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
    this.process = null;
  }

  async remove(): Promise<void> {
    await this.kill();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
