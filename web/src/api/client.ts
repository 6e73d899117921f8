import { signal } from "@preact/signals";
import type {
  Batch,
  Chart,
  Diagnostic,
  Edit,
  Front,
  Job,
  NewJob,
  NewScenario,
  Plant,
  Problem,
  Scenario,
  Table,
  Workspace,
} from "./types";

/** The server answered, and said no. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.cause);
  }
}

export class NoAnswer extends Error {}

export function isRefusal<Code extends Problem["code"]>(
  error: unknown,
  code: Code,
): error is Refusal & { problem: { code: Code } } {
  return error instanceof Refusal && error.problem.code === code;
}

/** Whether the last request got an answer. */
export const reachable = signal(true);

/** Throws unless the answer is a yes. */
async function request<Content>(path: string, options: RequestInit, read: (response: Response) => Promise<Content>) {
  let response: Response, refusal: string;
  try {
    response = await fetch(`api/${path}`, { cache: "no-store", ...options });
    reachable.value = true;
    if (response.ok) return await read(response);
    refusal = await response.text();
  } catch {
    reachable.value = false;
    throw new NoAnswer("The server does not answer.");
  }
  if (response.headers.get("Content-Type")?.includes("json")) throw new Refusal(JSON.parse(refusal) as Problem);
  throw new Error(`The server answered ${response.status} ${response.statusText}.`);
}

async function send<Result>(method: string, path: string, body?: object): Promise<Result> {
  const content = body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const text = await request(path, { method, ...content }, (response) => response.text());
  return (text ? JSON.parse(text) : undefined) as Result;
}

export const api = {
  workspace: () => send<Workspace>("GET", "workspace"),
  diagnostics: (text: string) => send<Diagnostic[]>("POST", "diagnostics", { text }),
  create: (scenario: NewScenario) => send<Scenario>("POST", "scenarios", scenario),
  scenario: (id: string) => send<Scenario>("GET", `scenarios/${id}`),
  remove: (id: string) => send<undefined>("DELETE", `scenarios/${id}`),
  edit: (id: string, edit: Edit) => send<Scenario>("POST", `scenarios/${id}/edits`, edit),
  plant: (id: string) => send<Plant>("GET", `scenarios/${id}/plant`),
  pointChart: (id: string, point: number) => send<Chart>("GET", `scenarios/${id}/chart?point=${point}`),
  chartAgainst: (id: string, other: string) => send<Chart>("GET", `scenarios/${id}/chart?against=${other}`),
  tables: (id: string) => send<Table[]>("GET", `scenarios/${id}/tables`),
  batch: (id: string, index: number) => send<Batch>("GET", `scenarios/${id}/batches/${index}`),
  workList: (id: string, row: number) => send<Table>("GET", `scenarios/${id}/rows/${row}`),
  front: (id: string) => send<Front>("GET", `scenarios/${id}/front`),
  file: (id: string, name: string) => request(`scenarios/${id}/files/${name}`, {}, (response) => response.blob()),
  startJob: (job: NewJob) => send<Job>("POST", "jobs", job),
  job: (id: string) => send<Job>("GET", `jobs/${id}`),
  jobChart: (id: string) => send<Chart>("GET", `jobs/${id}/chart`),
  stopJob: (id: string) => send<Job>("POST", `jobs/${id}/stop`, {}),
  cancelJob: (id: string) => send<Job>("DELETE", `jobs/${id}`),
};
