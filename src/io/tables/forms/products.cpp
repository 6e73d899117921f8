// The sheets of a sequential plant: what it makes, by which recipes and models, and for which orders.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables::forms {
namespace {

Columns dynamics_columns() {
  return {{"model", "dynamics.model", name, kRare, "The model of the process in this stage.", "", "=Models"},
          {"model amount", "dynamics.amount", formula, kRare, "The batch's size, from the final states."},
          {"model cost", "dynamics.cost", formula, kRare, "A cost, from the final states and t."},
          {"model impact", "dynamics.impact", formula, kRare, "An impact, from the final states and t."},
          {"parameter", "dynamics.parameters.*", number, kRare, "This stage's own value of the parameter."},
          {"initial", "dynamics.initial.*", formula, kRare,
           "The state at the start, from the previous dynamic stage's final states."},
          {"min final", "dynamics.final.*.min", number, kRare, "The least that it may be at the end."},
          {"max final", "dynamics.final.*.max", number, kRare, "The most that it may be at the end."},
          {"min limit", "dynamics.limits.*.min", number, kRare, "The least that it may ever be."},
          {"max limit", "dynamics.limits.*.max", number, kRare, "The most that it may ever be."}};
}

Form model_part(std::string_view sheet, std::string_view help, std::string_view path, const Columns& columns) {
  return {sheet, "", help, {one_of("models", "model", "=Models"), {named, path, columns}}, sequential};
}

}  // namespace

Form orders_form() {
  return {
      "Orders",
      "order|sales orders|sales order",
      "What is to be made, and by when.",
      {{listed,
        "orders",
        {order_id(),
         {"product", "product", name, kNeeded, "What is ordered.", "item|material|article|sku", "=Products"},
         {"batches", "batches", number, kUsual, "How many batches. Give this or the amount; with neither, one batch."},
         {"amount", "amount", number, kUsual, "How much. It is rounded up to whole batches.", "quantity|qty"},
         {"release", "release", instant, kUsual, "None of its batches is loaded before this.",
          "release date|earliest start"},
         {"due", "due", instant, kUsual,
          "From when it counts as late. A date alone is the midnight that begins that day.", "due date"},
         {"deadline", "deadline", instant, kUsual, "When it must be finished, without fail."},
         {"weight", "weight", number, kUsual, "What each time unit late or early counts for. Blank: 1."}}}},
      sequential,
      true};
}

std::vector<Form> product_forms() {
  const Columns stage{
      {"stage", "", number, kUsual,
       "Its place in the recipe: 1, 2, 3. Rows with the same stage are units to choose from.",
       "step|stage no|stage number"},
      {"stage name", "name", name, kUsual, "A label for reports.", "name|operation"},
      {"prepare", "prepare", duration, kRare, "The time to make the unit ready.", "setup"},
      {"load", "load", duration, kRare, "The time to fill it. Blank: as long as the previous stage unloads."},
      {"unload", "unload", duration, kUsual, "The time to empty it."},
      {"sync", "sync", name, kRare,
       "With load or process, this stage runs alongside the previous one from that instant.", "",
       "unload|load|process"},
      {"storage", "storage", name, kUsual, "Where the batch may wait after this stage. Blank: as on the Plant sheet.",
       "", kPolicyChoices},
      {"max wait", "max_wait", duration, kUsual, "Shelf life: the longest until the next stage loads."},
      {"pausable", "pausable", name, kRare, "Whether processing may stop while the unit's calendar is closed.", "",
       "yes|no"},
      {"start in", "start_in", name, kRare, "A calendar that must be open when loading begins.", "", "=Calendars"},
      {"cost", "cost", curve, kRare,
       "For each batch: a number, an expression in the time t, or a table [[t, cost], ...]."},
      {"impact", "impact", curve, kRare, "For each batch, written as the cost is."},
      {"needs", "needs.*", number, kRare, "How much of this resource it holds while it processes."},
      {"condition", "conditions.*", curve, kRare, "The operating condition that goes with the time t."}};
  return {{"Products",
           "product|items",
           "What the plant can make. A product with orders is made for those alone.",
           {{named, "products",
             Columns{own_name("product", "name|id|item"),
                     {"batch size", "batch_size", number, kUsual, "The amount that one batch yields. Blank: 1."},
                     {"batches", "batches", number, kUsual, "How many to make, if it has no orders."},
                     {"min batches", "batches.min", number, kRare, "The fewest to make, if the solver may choose.",
                      "batches min"},
                     {"max batches", "batches.max", number, kRare, "The most to make.", "batches max"}} +
                 demand_columns() +
                 Columns{{"shortfall penalty", "shortfall_penalty", number, kRare,
                          "Allows less than the least demand, at this cost for each unit missing."},
                         {"price", "price", number, kUsual, "Revenue for each unit of amount."},
                         {"cost", "cost", number, kUsual, "For each batch."},
                         {"impact", "impact", number, kRare, "For each batch."}} +
                 flow_columns()}},
           sequential,
           true},
          {"Recipes",
           "recipe|stages|routings",
           "The stages of each product: a row for each unit that can run one. What holds for a whole stage need only "
           "be in its first row.",
           {one_of("products", "product", "=Products", "item"),
            {numbered, "recipe", stage + flow_columns() + dynamics_columns()},
            {named,
             "units",
             {{"unit", "", names, kNeeded, "A unit that can run the stage, or several with commas between.",
               "units|machine|equipment", "=Units"},
              {"time", "", duration, kUsual, "The processing time on that unit, such as 2.5, 1:30 or 20 min.",
               "duration|processing time"},
              {"min time", "min", duration, kRare, "In place of the time: the shortest that the solver may choose."},
              {"max time", "max", duration, kRare, "The longest that it may choose.", "time max"},
              {"nominal time", "nominal", duration, kRare, "The usual time, with which reports compare.",
               "nominal|time nominal"}}}},
           sequential,
           true},
          orders_form()};
}

std::vector<Form> model_forms() {
  const Columns range{{"value", "", number, kRare, "A fixed value, in place of a range."},
                      {"min", "min", number, kUsual, "The least that it may be."},
                      {"max", "max", number, kUsual, "The most that it may be."}};
  return {{"Models",
           "model",
           "Models of what happens within a stage.",
           {{named,
             "models",
             {own_name("model"), {"collocation", "collocation", name, kUsual, "Blank: radau.", "", "radau|legendre"}}}},
           sequential},
          model_part("Parameters", "The constants of each model.", "parameters",
                     {own_name("parameter"), {"value", "", number, kNeeded, "Its value."}}),
          model_part("States", "What changes as a batch is processed.", "states",
                     {own_name("state"),
                      {"initial", "", formula, kNeeded, "Its value at the start."},
                      {"rate", "^rates", formula, kUsual, "How fast it changes."}}),
          model_part("Controls", "What the solver may vary all through a batch.", "controls",
                     Columns{own_name("control")} + range),
          model_part("Decisions", "What the solver chooses once for each batch.", "decisions",
                     Columns{own_name("decision")} + range),
          model_part("Intermediates", "Named expressions. Each may use those above it.", "intermediates",
                     {own_name("intermediate"), {"expression", "", formula, kNeeded, "Its value."}}),
          model_part("Limits", "What states and intermediates must keep to at every instant.", "limits",
                     {own_name("name"), range[1], range[2]})};
}

}  // namespace batchwright::io::tables::forms
