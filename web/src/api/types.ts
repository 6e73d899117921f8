// `npm run types` writes the generated file from schemas/openapi.yaml.
import type { components } from "../../generated/openapi";

type Schemas = components["schemas"];

export type Batch = Schemas["Batch"];
export type Chart = Schemas["Chart"];
export type Diagnostic = Schemas["Diagnostic"];
export type Edit = Schemas["Edit"];
export type Finding = Schemas["Finding"];
export type Front = Schemas["Front"];
export type Job = Schemas["Job"];
export type NewJob = Schemas["NewJob"];
export type NewScenario = Schemas["NewScenario"];
export type Order = Schemas["Order"];
export type Plant = Schemas["Plant"];
export type Problem = Schemas["Error"];
export type Scenario = Schemas["Scenario"];
export type Table = Schemas["Table"];
export type Workspace = Schemas["Workspace"];

export type Figure = Chart["figures"][number];
export type Kind = Chart["kinds"][number]["id"];
export type Product = Chart["products"][number];
