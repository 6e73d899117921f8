// The sheets of each kind of file: a plant, a plan, and events.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables {

const std::vector<Form>& plant_forms() {
  using namespace forms;
  static const std::vector<Form> sheets = [] {
    std::vector<Form> all;
    for (const auto& part : {{settings_form()},
                             equipment_forms(),
                             model_forms(),
                             product_forms(),
                             network_forms(),
                             {changeovers_form()},
                             progress_forms()}) {
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }();
  return sheets;
}

/// Besides its sheet's name, each has the word by which the `kind` column of a CSV schedule marks its rows.
const std::vector<Form>& schedule_forms() {
  using namespace forms;
  static const std::vector<Form> sheets = [] {
    const Column batch{"batch", "id", name, kNeeded};
    const Column stage{"stage", "", number, kUsual};
    const Column run{"run", "", name, kUsual};
    const Column start{"start", "start", instant, kNeeded};
    const Column end{"end", "end", instant, kNeeded};
    const Level known_batch{keyed, "batches", {batch}, "Tasks"};
    return std::vector<Form>{
        {"Tasks",
         "task",
         "",
         {{keyed,
           "batches",
           {batch, {"product", "product", name, kNeeded}, {"order", "order"}, {"amount", "amount", number}}},
          {numbered,
           "tasks",
           {stage,
            {"unit", "unit", name, kNeeded},
            start,
            end,
            {"load", "load", instant},
            {"process", "process", instant},
            {"process end", "process_end", instant},
            {"unload", "unload", instant},
            {"tank", "tank"},
            {"decision", "profile.decisions.*", number}}}}},
        {"Tank stays",
         "tank",
         "",
         {known_batch, {numbered, "tasks", {stage, {"unit", "tank", name, kNeeded}}, "Tasks"}}},
        {"Set-points",
         "",
         "",
         {known_batch,
          {numbered,
           "tasks",
           {stage,
            {"time", "profile.time", duration, kNeeded | kAppended},
            {"control", "profile.controls.*", number, kAppended},
            {"state", "profile.states.*", number, kAppended}},
           "Tasks"}}},
        {"Cleanings", "cleaning", "", {{listed, "cleanings", cleaning_columns()}}},
        {"Runs",
         "run",
         "",
         {{keyed,
           "runs",
           {run,
            {"task", "task", name, kNeeded},
            {"unit", "unit", name, kNeeded},
            start,
            end,
            {"amount", "amount", number, kNeeded}}}}},
        {"Rates",
         "rate",
         "",
         {{keyed, "runs", {run}, "Runs"},
          {listed,
           "rates",
           {{"start", "from", instant, kNeeded}, {"end", "to", instant, kNeeded}, {"rate", "rate", number, kNeeded}}}}},
        {"Holds",
         "hold",
         "",
         {{listed,
           "holds",
           {{"tank", "tank", name, kNeeded, "", "unit"}, {"material", "material", name, kNeeded}, start, end}}}},
        {"Shipments",
         "shipment",
         "",
         {{listed, "shipments", {{"order", "order", name, kNeeded}, {"at", "at", instant, kNeeded, "", "start"}}}}}};
  }();
  return sheets;
}

const std::vector<Form>& events_forms() {
  using namespace forms;
  static const std::vector<Form> sheets{
      {"Events", "settings|now", "", {{settings, "", {{"now", "now", instant}, {"format", "format", number}}}}},
      {"Downtime", "downtimes", "", {{named, "downtime", {own_name("unit", "tank|vessel")}}, stretches("")}},
      orders_form(),
      {"Cancel",
       "cancelled|canceled|cancellations",
       "",
       {{listed, "cancel", {{"order", "", name, kNeeded, "", "id"}}}}},
      {"Delays",
       "delay",
       "",
       {{listed,
         "delays",
         {{"batch", "batch", name, kNeeded},
          {"stage", "stage", number, kNeeded},
          {"process end", "process_end", instant, kNeeded}}}}}};
  return sheets;
}

}  // namespace batchwright::io::tables
