// The sheets and their columns. docs/excel.md lists them for users.

#include "io/tables/form.hpp"

namespace batchwright::io::tables {
namespace {

using enum Type;
using enum Level::Kind;
using enum Form::For;
using Columns = std::vector<Column>;

constexpr std::string_view kPolicyChoices = "unlimited|none|zero_wait|tanks";

Columns operator+(Columns columns, const Columns& more) {
  columns.insert(columns.end(), more.begin(), more.end());
  return columns;
}

Column own_name(std::string_view heading, std::string_view also = "name|id") {
  return {heading, "", name, kNeeded, "Its name, as the other sheets give it.", also};
}

/// A level that picks one of the things that another sheet lists.
Level one_of(std::string_view path, std::string_view heading, std::string_view sheet, std::string_view also = "") {
  return {named, path, {{heading, "", name, kNeeded, "The one that this row is about.", also, sheet}}, sheet.substr(1)};
}

Level stretches(std::string_view path) {
  return {listed,
          path,
          {{"from", "[1]", instant, kNeeded, "When it begins.", "start|begin"},
           {"to", "[2]", instant, kNeeded, "When it is over. A date alone is the midnight that begins that day.",
            "end|until"}}};
}

Columns flow_columns() {
  return {{"uses", "uses.*.amount", number, kBare, "The amount of this flow that it takes each time."},
          {"uses per hour", "uses.*.per_hour", number, kRare, "The amount of this flow that it takes in each hour."}};
}

Columns vessel_columns() {
  return {{"available from", "available_from", instant, kUsual, "It cannot be used before this."},
          {"last product", "last_product", name, kRare, "What it last held, which decides its first cleaning.", "",
           "=Products"},
          {"calendar", "calendar", name, kUsual, "When it is staffed. Blank: always.", "", "=Calendars"},
          {"max dirty hold", "max_dirty_hold", duration, kRare,
           "The longest it may stand between a batch and the cleaning after it."},
          {"max clean hold", "max_clean_hold", duration, kRare,
           "The longest it may stand between a cleaning and the next batch."}};
}

Columns demand_columns() {
  return {
      {"demand", "demand", number, kUsual, "The amount to make."},
      {"min demand", "demand.min", number, kRare, "The least amount to make, if the solver may choose.", "demand min"},
      {"max demand", "demand.max", number, kRare, "The most to make.", "demand max"}};
}

Columns cleaning_columns() {
  return {{"unit", "unit", name, kNeeded, "The unit or tank."},
          {"from", "from", name, kNeeded, "What it held, or idle."},
          {"to", "to", name, kNeeded, "What follows, or idle."},
          {"method", "method", name, kUsual, "The way it is cleaned."},
          {"start", "start", instant, kNeeded, "When the cleaning begins."},
          {"end", "end", instant, kNeeded, "When it is over."}};
}

Column order_id() {
  return {"order",
          "id",
          name,
          kNeeded,
          "Its number or name. Its batches are called ORDER-1, ORDER-2 and so on.",
          "id|order id|order no|order number|name"};
}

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

Form settings_form() {
  return {
      "Plant",
      "settings|general",
      "What holds for the whole plant.",
      {{settings,
        "",
        {{"format", "format", number, kUsual, "The version of this layout. Leave it at 1.", "version"},
         {"name", "name", name, kUsual, "A title for reports."},
         {"time unit", "time_unit", name, kUsual, "The unit of every time that is a bare number. Blank: h.", "",
          "h|min|d"},
         {"start", "start", date, kUsual, "The date and time at which the plan begins. Dates and shifts need it."},
         {"horizon", "horizon", instant, kUsual, "When everything must be over. Blank: no limit."},
         {"objective", "objective", name, kUsual, "What makes one plan better than another.", "",
          "makespan|tardiness|earliness|cost|profit|impact|profitability|productivity|relative_impact"},
         {"storage", "storage", name, kUsual,
          "Where a batch may wait between stages: anywhere, in its unit, nowhere, or in tanks.", "", kPolicyChoices},
         {"sequence", "sequence", name, kUsual, "With same, batches keep one order on all units. Blank: free.", "",
          "free|same"},
         {"swaps", "swaps", name, kUsual,
          "Whether two full vessels may exchange batches, as with bins. Blank: forbidden.", "", "forbidden|allowed"},
         {"cleaning", "cleaning", name, kUsual,
          "With per_batch, the cleanings ahead of a batch share one method. Blank: per_unit.", "",
          "per_unit|per_batch"},
         {"now", "progress.now", instant, kRare,
          "After a replan: the instant up to which the Started sheets give what has happened."}}}},
      any,
      true};
}

std::vector<Form> equipment_forms() {
  Level vessel = one_of("units|tanks", "unit", "=Units", "tank|vessel");
  vessel.declared_in = "Units or Tanks";
  return {
      {"Units",
       "unit|equipment|machines",
       "The reactors, mixers, dryers and lines. Each holds one batch at a time.",
       {{named, "units",
         Columns{own_name("unit", "name|id|units|machine|equipment")} + vessel_columns() +
             Columns{
                 {"feeds", "feeds", names, kRare, "The units that it is piped to, with commas between. Blank: all."}}}},
       any,
       true},
      {"Tanks",
       "tank",
       "Where a batch may wait between stages, if the storage is tanks.",
       {{named, "tanks",
         Columns{own_name("tank"),
                 {"from", "from", names, kUsual, "The units that can fill it, with commas between. Blank: all."},
                 {"to", "to", names, kUsual, "The units that can draw from it. Blank: all."},
                 {"capacity", "capacity", number, kUsual, "The most that fits. Blank: any amount."},
                 {"holds", "holds", names, kUsual, "What is allowed in it. Blank: anything."}} +
             vessel_columns()}},
       any,
       true},
      {"Downtime",
       "downtimes|maintenance",
       "When a unit or tank must be empty.",
       {vessel, stretches("downtime")},
       any,
       true},
      {"Calendars",
       "calendar|shifts",
       "Weekly shifts, a row for each. A calendar with a name alone is always open, but for its closures.",
       {{named, "calendars", {own_name("calendar")}},
        {listed,
         "open",
         {{"days", "days", names, kUsual,
           "The days on which the shift begins, such as Mon-Fri or Sat, Sun. Blank: all.", "day"},
          {"from", "from", clock, kUsual, "The time of day at which it begins.", "start"},
          {"to", "to", clock, kUsual, "When it ends: on the next day, if that is not later than it begins.", "end"}}}},
       any,
       true},
      {"Closures",
       "closure|closed|holidays",
       "Holidays and other times at which a calendar is closed.",
       {one_of("calendars", "calendar", "=Calendars"), stretches("closed")},
       any,
       true},
      {"Resources",
       "resource",
       "Operators, steam, a cleaning skid. The rows of one resource add up. Claim it with a column headed needs: NAME.",
       {{named, "resources", {own_name("resource")}},
        {listed,
         "capacity",
         {{"capacity", "amount", number, kNeeded | kBare, "How much there is.", "amount"},
          {"calendar", "calendar", name, kUsual, "When this much is there. Blank: always.", "", "=Calendars"}}}},
       any,
       true},
      {"Categories",
       "category",
       "Kinds of environmental impact.",
       {{named,
         "categories",
         {own_name("category"),
          {"unit", "unit", name, kUsual, "A label for reports, such as kg CO2-eq."},
          {"weight", "weight", number, kUsual, "What one unit of it adds to the impact."}}}}},
      {"Flows",
       "flow",
       "What the plant takes in or gives off.",
       {{named,
         "flows",
         {own_name("flow"),
          {"unit", "unit", name, kUsual, "A label for reports, such as kg."},
          {"price", "price", number, kUsual, "For each unit of amount."},
          {"impact", "impact.*", number, kRare, "In this category, for each unit of amount."}}}}}};
}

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

Form model_part(std::string_view sheet, std::string_view help, std::string_view path, const Columns& columns) {
  return {sheet, "", help, {one_of("models", "model", "=Models"), {named, path, columns}}, sequential};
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

Form changeovers_form() {
  return {
      kChangeovers,
      "changeover|cleaning times|changeover grids|changeover grid|changeover matrix",
      "Cleaning between products. A row with no from and to is for every change of product. A grid, with from down the "
      "side and to along the top, serves as well.",
      {{listed, "changeovers",
        Columns{
            {"group", "", name, kRare,
             "Keeps apart rows that have the same method and units. Rows of one group belong together."},
            {"method", "method", name, kUsual, "A name for this way to clean. Where several apply, the solver picks."},
            {"units", "units", names, kUsual,
             "The units and tanks that it is for, with commas between. Blank: all units.", "unit"},
            {"from", "", name, kUsual, "The product that was there, or idle.", "from to|from product", "=Products"},
            {"to", "", name, kUsual, "The product that follows, or idle.", "to product", "=Products"},
            {"time", "time", duration, kUsual,
             "How long the cleaning takes, or forbidden if the one may never follow the other.", "duration"},
            {"cost", "cost", number, kUsual, "For each vessel cleaned."},
            {"impact", "impact", number, kRare, "For each vessel cleaned."},
            {"every", "every", number, kRare, "At most so many batches may pass between two cleanings."},
            {"needs", "needs.*", number, kRare, "How much of this resource the cleaning holds."}} +
            flow_columns()}},
      any,
      true};
}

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

}  // namespace

const std::vector<Form>& plant_forms() {
  static const std::vector<Form> forms = [] {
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
  return forms;
}

/// Besides its sheet's name, each has the word by which the `kind` column of a CSV schedule marks its rows.
const std::vector<Form>& schedule_forms() {
  static const std::vector<Form> forms = [] {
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
  return forms;
}

const std::vector<Form>& events_forms() {
  static const std::vector<Form> forms{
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
  return forms;
}

}  // namespace batchwright::io::tables
