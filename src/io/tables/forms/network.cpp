// The sheets of a network.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables::forms {

std::vector<Form> network_forms() {
  const Level material = one_of("materials", "material", "=Materials", "product|item|article|sku");
  const Level task = one_of("tasks", "task", "=Tasks");
  const Column part{"material", "", name, kNeeded, "The material.", "", "=Materials"};
  const Columns charges{{"cost", "cost.per_run", number, kBare, "For each run."},
                        {"cost per amount", "cost.per_amount", number, kRare, "For each unit of amount."},
                        {"impact", "impact.per_run", number, kBare, "For each run."},
                        {"impact per amount", "impact.per_amount", number, kRare, "For each unit of amount."}};
  return {
      {"Materials",
       "material",
       "Feeds, intermediates and products of a network.",
       {{named, "materials",
         Columns{own_name("material"),
                 {"initial", "initial", number, kUsual, "The stock at the start, or unlimited. Blank: 0."},
                 {"storage", "storage", number, kUsual,
                  "The most that can be stored, or unlimited, none or tanks. Blank: unlimited."},
                 {"price", "price", number, kUsual, "The value of each unit of amount."}} +
             demand_columns()}},
       network},
      {"Deliveries",
       "delivery",
       "What arrives from outside.",
       {material,
        {listed,
         "deliveries",
         {{"at", "at", instant, kNeeded, "When it arrives.", "date"},
          {"amount", "amount", number, kNeeded, "How much.", "quantity|qty"}}}},
       network},
      {"Orders",
       "order|sales orders|sales order",
       "What leaves stock, and when.",
       {material,
        {listed,
         "orders",
         {order_id(),
          {"due", "due", instant, kNeeded, "When it leaves stock.", "due date"},
          {"amount", "amount", number, kNeeded, "How much.", "quantity|qty"},
          {"lateness price", "lateness_price", number, kUsual,
           "The cost of each time unit late. Blank: it may not be late."}}}},
       network},
      {"Tasks",
       "task",
       "What turns materials into other materials.",
       {{named, "tasks",
         Columns{own_name("task"),
                 {"max runs", "runs.max", number, kUsual, "The most times that it may run. Blank: any.", "runs max"}} +
             charges +
             Columns{{"needs", "needs.*.per_run", number, kBare, "How much of this resource a run holds."},
                     {"needs per amount", "needs.*.per_amount", number, kRare,
                      "And how much more for each unit of size or rate."}}}},
       network},
      {"Inputs",
       "task inputs",
       "What each task uses.",
       {task, {named, "uses", {part, {"share", "", number, kNeeded, "Its share of the task's amount."}}}},
       network},
      {"Outputs",
       "task outputs",
       "What each task makes.",
       {task,
        {named,
         "makes",
         {part,
          {"share", "share", number, kNeeded | kBare, "Its share of the task's amount."},
          {"after", "after", duration, kRare, "How long after the start it arrives. Blank: at the end."}}}},
       network},
      {"Task units",
       "modes",
       "How each task runs on each unit: in batches, with a size and a time, or continuously, at a rate.",
       {task,
        {named, "units",
         Columns{
             {"unit", "", names, kNeeded, "A unit that can run it, or several with commas between.", "units", "=Units"},
             {"size", "size", number, kRare, "The one size of a batch."},
             {"min size", "size.min", number, kRare, "The smallest batch.", "size min"},
             {"max size", "size.max", number, kRare, "The largest batch.", "size max"},
             {"time", "time", duration, kRare, "The time of a batch, whatever its size."},
             {"time per amount", "time_per_amount", duration, kRare, "What each unit of amount adds to the time."},
             {"rate", "rate", number, kRare, "The one rate of a continuous run."},
             {"min rate", "rate.min", number, kRare, "The lowest rate.", "rate min"},
             {"max rate", "rate.max", number, kRare, "The highest rate.", "rate max"},
             {"min time", "min_time", duration, kRare, "The shortest continuous run."}} +
             charges}},
       network}};
}

}  // namespace batchwright::io::tables::forms
