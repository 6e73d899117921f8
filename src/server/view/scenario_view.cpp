#include <array>

#include "report/network/words.hpp"
#include "report/wording.hpp"
#include "server/downloads.hpp"
#include "server/json.hpp"
#include "server/plant_text.hpp"
#include "server/view/view.hpp"

namespace batchwright::server {
namespace {

Scenario::Shown shown_of(const State& state) {
  Scenario::Shown shown{state.remarks.findings, "null"};
  if (!state.schedule) return shown;
  const Study study = study_of(state);
  shown.chart = chart_json(study, state.before.get());
  if (!state.remarks.verdict.empty()) return shown;
  report::append(shown.findings, report::outcome_of(study.plant, study.schedule));
  report::append(shown.findings, study.network ? report::network_findings(study.account(), 0)
                                               : report::findings_of(*study.timeline, 0));
  return shown;
}

std::string status_of(const State& state) {
  if (!state.remarks.verdict.empty()) return state.remarks.verdict;
  if (!state.schedule) return "none";
  return state.schedule->status == Status::optimal ? "optimal" : "feasible";
}

void write_source(Json& out, Scenario& scenario) {
  if (!scenario.may_use_source) return out.null();
  out.object([&] {
    out.at("path").value(scenario.source().path);
    out.at("unsaved").flag(scenario.source().lacks(scenario.state()));
    out.at("changed_on_disk").flag(scenario.source().has_changed_on_disk());
  });
}

void write_pins(Json& out, const std::optional<Plant>& plant) {
  out.array(plant ? std::span(plant->pins) : std::span<const Pin>(), [&](const Pin& pin) {
    out.object([&] {
      out.at("batch").value(pin.batch);
      out.at("stage").value(pin.stage);
      out.at("unit").value_or_null(pin.unit);
      out.at("start").value_or_null(pin.start);
    });
  });
}

}  // namespace

std::string scenario_json(Scenario& scenario) {
  const State& state = scenario.state();
  const std::optional<Plant>& plant = state.file->plant;
  if (!scenario.shown) scenario.shown = shown_of(state);
  Json out;
  out.object([&] {
    out.at("id").value(scenario.id());
    out.at("name").value(scenario.name());
    out.at("revision").value(scenario.revision());
    out.at("plant_revision").value(state.file.number);
    out.at("undo").text_or_null(scenario.undo_label());
    out.at("redo").text_or_null(scenario.redo_label());
    write_source(out.at("source"), scenario);
    out.at("job").text_or_null(scenario.job);
    write_diagnostics(out.at("diagnostics"), state.file->diagnostics, !plant);
    out.at("objective").text_or_null(objective_of(state));
    out.at("objectives").value(plant ? objectives_of(*plant) : std::vector<std::string>());
    out.at("status").value(status_of(state));
    write_findings(out.at("findings"), scenario.shown->findings);
    out.at("stale").flag(state.is_stale());
    write_violations(out.at("violations"), state.violations);
    write_pins(out.at("pins"), plant);
    out.at("has_front").flag(static_cast<bool>(state.front));
    out.at("files").array(downloads_of(state), [&](const Download& file) {
      out.object([&] {
        out.at("name").value(file.name);
        out.at("title").value(file.title);
      });
    });
    out.at("chart").literal(scenario.shown->chart);
  });
  return out.finish();
}

std::string plant_json(const State& state) {
  const PlantFile& file = *state.file;
  const Plant none;
  const Plant& plant = file.plant ? *file.plant : none;
  const auto rows = order_rows(file);
  Json out;
  const auto write_row = [&](const OrderRow& row) {
    out.object([&] {
      for (const std::string& column : order_columns())
        out.key(std::string_view(column)).value(row.contains(column) ? row.at(column) : "");
    });
  };
  out.object([&] {
    out.at("plant_revision").value(state.file.number);
    out.at("text").value(file.text);
    write_diagnostics(out.at("diagnostics"), file.diagnostics, !file.plant);
    out.at("products").array(plant.products, [&](const Product& product) { out.value(product.name); });
    out.at("units").tuple([&] {
      for (const Unit& unit : plant.units) out.value(unit.name);
      for (const Tank& tank : plant.tanks) out.value(tank.name);
    });
    out.at("order_columns").value(order_columns());
    out.at("orders");
    rows ? out.array(*rows, write_row) : out.null();
  });
  return out.finish();
}

std::string front_json(const State& state) {
  const Front& front = require_front(state);
  Json out;
  out.object([&] {
    out.at("objectives").array(front.objectives, [&](const std::string& name) {
      out.object([&] {
        out.at("name").value(name);
        out.at("heading").value(report::metric_heading(require_plant(state), name));
        out.at("better").value(better_of(name));
      });
    });
    out.at("exact").flag(front.exact);
    out.at("points").array(front.points, [&](const FrontPoint& point) { out.numbers(point.values); });
    out.at("nearest_utopia").value(static_cast<double>(front.nearest_utopia));
    out.at("farthest_from_nadir").value(static_cast<double>(front.farthest_from_nadir));
    out.at("notes").value(front.notes);
  });
  return out.finish();
}

}  // namespace batchwright::server
