// Solving, replanning and finding a front: the open scenario's job, and its best schedule so far.
import { batch, computed, signal } from "@preact/signals";
import { api, isRefusal, NoAnswer, Refusal } from "../api/client";
import type { Chart, Job, NewJob } from "../api/types";
import { complain, notice, tell } from "./notice";
import { keepDraft } from "./plant";
import { accept, inTurn, refreshScenario, scenario } from "./scenario";
import { shortTimes } from "../times";
import { sentence } from "../wording";

const POLL_MS = 200;
const RETRY_MS = 1000;

export const job = signal<Job | null>(null);
export const liveChart = signal<Chart | null>(null);
export const stopping = signal(false);
export const runningJob = computed(() => scenario.value?.job ?? null);

/** As typed. An empty one is left to the server. */
export const settings = signal({ objective: "", time_limit: "", work_limit: "", threads: "", seed: "" });

export function numberIn(text: string): number | undefined {
  return text.trim() === "" ? undefined : Number(text);
}

export async function startJob(request: Omit<NewJob, "scenario">): Promise<void> {
  const id = scenario.peek()?.id;
  if (!id) return;
  const { objective, time_limit, work_limit, threads, seed } = settings.peek();
  await keepDraft();
  await inTurn(async () => {
    const started = await api.startJob({
      scenario: id,
      objective: objective && request.type !== "pareto" ? objective : undefined,
      time_limit: numberIn(time_limit),
      work_limit: numberIn(work_limit),
      threads: numberIn(threads),
      seed: numberIn(seed),
      ...request,
    });
    notice.value = null;
    const open = scenario.peek();
    if (open?.id === id) accept({ ...open, job: started.id });
  });
}

export async function stopJob(): Promise<void> {
  const id = runningJob.peek();
  if (!id) return;
  await api.stopJob(id);
  stopping.value = runningJob.peek() === id;
}

export async function cancelJob(): Promise<void> {
  const id = runningJob.peek();
  if (id) await api.cancelJob(id);
}

function announce(ended: Job): void {
  const open = scenario.peek();
  if (ended.error) complain(new Refusal(ended.error));
  else if (ended.state === "cancelled") tell("done", "Cancelled. Nothing has changed.");
  else if (open?.status === "infeasible") tell("warning", "No schedule can keep all of the plant's rules.");
  else if (ended.type === "pareto") tell(open?.has_front ? "done" : "warning", "The search for the front has ended.");
  else if (open?.status === "unknown") tell("warning", "No schedule was found in the time given.");
  else {
    const objective = open?.chart?.figures[0];
    const verb = ended.type === "solve" ? "Solved" : "Replanned";
    const text = sentence(
      objective ? `${verb}: ${objective.name.replaceAll("_", " ")} ${shortTimes(objective.text)}` : verb,
    );
    const broken = open?.findings.find(({ topic }) => topic === "Not kept");
    if (broken) tell("warning", `${text} It did not keep ${broken.headline}.`, broken.items.map(shortTimes));
    else tell("done", text);
  }
}

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Polls until the job has ended, or its scenario is no longer the open one. */
async function watch(id: string, watched: () => boolean): Promise<void> {
  let charts = 0;
  while (watched()) {
    try {
      const began = performance.now();
      const progress = await api.job(id);
      if (!watched()) return;
      if (progress.state !== "running") {
        await refreshScenario();
        if (scenario.peek()?.id === progress.scenario) announce(progress);
      } else {
        job.value = progress;
        // The job may end, and take its chart with it, between the two requests.
        const chart = progress.charts > charts ? await api.jobChart(id).catch(() => null) : null;
        if (chart && watched()) [liveChart.value, charts] = [chart, progress.charts];
      }
      // Drawing a large chart takes time from the search, so it is asked for less often.
      await pause(Math.max(POLL_MS, 3 * (performance.now() - began)));
    } catch (error) {
      if (isRefusal(error, "not_found")) {
        tell("warning", "The server was restarted, which ended the search. The schedule is as it was before.");
        await refreshScenario();
      } else if (!(error instanceof NoAnswer)) complain(error);
      await pause(RETRY_MS);
    }
  }
}

runningJob.subscribe((id) => {
  batch(() => {
    job.value = null;
    liveChart.value = null;
    stopping.value = false;
  });
  let watched = true;
  if (id) void watch(id, () => (watched &&= runningJob.peek() === id));
});
