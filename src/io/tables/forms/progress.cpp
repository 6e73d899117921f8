// The sheets of what is already decided or done, and the sheet for all that has no column.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables::forms {

std::vector<Form> progress_forms() {
  const Column stage{"stage", "stage", number, kNeeded, "The stage, from 1."};
  return {{"Pins",
           "pin",
           "Decisions that the solver must keep.",
           {{listed,
             "pins",
             {{"batch", "batch", name, kNeeded, "Such as 4711-2: the second batch of order 4711."},
              stage,
              {"unit", "unit", name, kUsual, "The unit that it must run on.", "", "=Units"},
              {"start", "start", instant, kUsual, "When it must start."}}}},
           sequential,
           true},
          {"Started tasks",
           "",
           "The stages that began before now.",
           {{keyed,
             "progress.batches",
             {{"batch", "id", name, kNeeded, "The batch."},
              {"product", "product", name, kUsual, "Its product."},
              {"order", "order", name, kUsual, "Its order."}}},
            {listed,
             "tasks",
             {stage,
              {"unit", "unit", name, kNeeded, "Where it runs."},
              {"start", "start", instant, kNeeded, "When it began."},
              {"process end", "process_end", instant, kNeeded, "When processing ended, or is expected to."},
              {"unload", "unload", instant, kUsual, "When unloading began, if it has."},
              {"tank", "tank", name, kUsual, "The tank that it went to."}}}},
           sequential},
          {"Started cleanings",
           "",
           "The cleanings that began before now.",
           {{listed, "progress.cleanings", cleaning_columns()}},
           sequential},
          {"Waived",
           "waivers",
           "Violations that events made unavoidable.",
           {{listed,
             "progress.waived",
             {{"rule", "rule", name, kNeeded, "As check names it."},
              {"batch", "batch", name, kUsual, "The batch."},
              {"stage", "stage", number, kUsual, "The stage, from 1."},
              {"subject", "subject", name, kUsual, "The unit, tank or order."}}}},
           sequential},
          {kMore,
           "",
           "Whatever has no column on the other sheets, in the notation of the YAML file.",
           {{listed,
             "",
             {{"key", "", names, kNeeded, "The keys that lead to it, with commas between. Lists count from 1."},
              {"value", "", name, kNeeded, "Its value, in YAML."}}}}}};
}

}  // namespace batchwright::io::tables::forms
