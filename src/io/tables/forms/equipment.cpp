// The sheets that plants of both kinds have.

#include "io/tables/forms/parts.hpp"

namespace batchwright::io::tables::forms {
namespace {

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

}  // namespace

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

}  // namespace batchwright::io::tables::forms
