#include "codec.hpp"

#include "batchwright/files.hpp"

namespace batchwright {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MovedTask, batch, stage, old_unit, new_unit, old_start, new_start, overtakes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Changes, moved, added, dropped, moved_starts, moved_time, changed_units,
                                   changed_orders, price)

}  // namespace batchwright

namespace batchwright::python {

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Plant plant_from(const Json& text) { return parse_plant(text.get_ref<const std::string&>()); }

Schedule schedule_from(const Json& text) { return parse_schedule(text.get_ref<const std::string&>()); }

Json json_of(const Plant& plant) { return {{"text", to_json(plant)}, {"name", plant.name}}; }

Json json_of(const Result& result) {
  return {{"schedule", to_json(result.schedule)},
          {"notes", result.notes},
          {"seconds", result.seconds},
          {"nominal", json_or_null(result.nominal)}};
}

Result result_from(const Json& json) {
  return {.schedule = schedule_from(json.at("schedule")),
          .notes = json.at("notes"),
          .seconds = json.at("seconds"),
          .nominal = optional_from<Metrics>(json.at("nominal"))};
}

Json json_of(const Front& front) {
  Json points = Json::array();
  for (const FrontPoint& point : front.points)
    points.push_back({{"values", point.values}, {"schedule", to_json(point.schedule)}});
  return {{"objectives", front.objectives},
          {"exact", front.exact},
          {"points", std::move(points)},
          {"utopia", front.utopia},
          {"nadir", front.nadir},
          {"nearest_utopia", front.nearest_utopia},
          {"farthest_from_nadir", front.farthest_from_nadir},
          {"infeasible", front.infeasible},
          {"conflict", front.conflict},
          {"notes", front.notes},
          {"seconds", front.seconds}};
}

Front front_from(const Json& json) {
  Front front{.objectives = json.at("objectives"),
              .exact = json.at("exact"),
              .utopia = json.at("utopia"),
              .nadir = json.at("nadir"),
              .nearest_utopia = json.at("nearest_utopia"),
              .farthest_from_nadir = json.at("farthest_from_nadir"),
              .infeasible = json.at("infeasible"),
              .conflict = json.at("conflict"),
              .notes = json.at("notes"),
              .seconds = json.at("seconds")};
  bool fits = true;
  for (const Json& point : json.at("points")) {
    front.points.push_back({point.at("values"), schedule_from(point.at("schedule"))});
    fits = fits && front.points.back().values.size() == front.objectives.size();
  }
  // Python lets anyone put a front together, and the reports index by these.
  fits = fits && front.objectives.size() >= 2 && front.utopia.size() == front.objectives.size() &&
         front.nadir.size() == front.objectives.size() && front.nearest_utopia < front.points.size() &&
         front.farthest_from_nadir < front.points.size();
  if (!fits && !front.points.empty())
    throw InputError(
        {Diagnostic{.key = "front", .cause = "its points, objectives and compromises do not fit together"}});
  return front;
}

Json json_of(const Replan& replan) {
  return {{"updated_plant", json_of(replan.plant)},
          {"result", json_of(replan.result)},
          {"changes", replan.changes},
          {"before", replan.before},
          {"broken", replan.broken}};
}

Replan replan_from(const Json& json) {
  return {.plant = plant_from(json.at("updated_plant")),
          .result = result_from(json.at("result")),
          .changes = json.at("changes"),
          .before = json.at("before"),
          .broken = json.at("broken")};
}

}  // namespace batchwright::python
