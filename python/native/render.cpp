#include <stdexcept>

#include "batchwright/b2mml.hpp"
#include "batchwright/export.hpp"
#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "batchwright/report.hpp"
#include "batchwright/tables.hpp"
#include "calls.hpp"
#include "codec.hpp"
#include "io/notation.hpp"
#include "report/workbook/sheets.hpp"

namespace batchwright::python {
namespace {

using io::tables::Entry;
using io::tables::Listing;

/// A date is a list that holds its seconds from 1970.
Json cell_of(const Entry& entry) {
  if (entry.kind == Entry::Kind::number) return entry.number;
  if (entry.kind == Entry::Kind::date) return Json::array({entry.number});
  return entry.text.empty() ? Json() : Json(entry.text);
}

std::string tables_text(const std::vector<Listing>& listings) {
  Json tables = Json::array();
  for (const Listing& listing : listings) {
    Json columns = Json::array();
    for (std::size_t i = 0; i < listing.labels.size(); ++i) {
      Json cells = Json::array();
      for (const std::vector<Entry>& row : listing.rows) cells.push_back(i < row.size() ? cell_of(row[i]) : Json());
      columns.push_back(Json::array({listing.labels[i].heading, std::move(cells)}));
    }
    tables.push_back({{"name", listing.name}, {"columns", std::move(columns)}});
  }
  return text_of(tables);
}

std::vector<Listing> plan_listings(const Plant& plant, const Schedule& schedule) {
  if (!plant.tasks.empty()) return report::workbook::network_listings(plant, schedule);
  const report::Site site(plant, report::last_end(schedule));
  return report::workbook::sequential_listings(report::Timeline(site, schedule));
}

/// The reports trust that a schedule has passed `check`, and Python lets anyone pair a plant with a schedule.
void require_valid(const Plant& plant, const Schedule& schedule) {
  if (schedule.status == Status::infeasible || schedule.status == Status::unknown) return;
  std::vector<Diagnostic> faults;
  for (const Violation& violation : check(plant, schedule).violations)
    faults.push_back({.key = "schedule", .cause = violation.message});
  if (!faults.empty()) throw InputError(faults);
}

[[noreturn]] void refuse(const std::string& format) { throw std::invalid_argument("unknown format " + format); }

std::string rendered(const Plant& plant, const std::string& format) {
  if (format == "json") return to_json(plant);
  if (format == "yaml") return to_yaml(plant);
  if (format == "xlsx") return to_xlsx(plant);
  if (format == "lp") return export_model(plant, {.format = ModelFormat::lp});
  if (format == "mps") return export_model(plant, {.format = ModelFormat::mps});
  if (format == "tables") return tables_text(io::tables::listings_of(plant));
  refuse(format);
}

std::string rendered(const Plant& plant, const Result& result, const std::string& format) {
  require_valid(plant, result.schedule);
  if (format == "json") return to_json(result.schedule);
  if (format == "csv") return to_csv(plant, result.schedule);
  if (format == "xlsx") return plan_xlsx(plant, result);
  if (format == "xml") return to_b2mml(plant, result.schedule);
  if (format == "html") return page_html(plant, result);
  if (format == "svg") return chart_svg(plant, result);
  if (format == "summary") return summary_text(plant, result);
  if (format == "set_points") return set_points_csv(plant, result.schedule);
  if (format == "tables") return tables_text(plan_listings(plant, result.schedule));
  refuse(format);
}

std::string rendered(const Plant& plant, const Front& front, const std::string& format) {
  if (format == "json") return to_json(front);
  if (format == "csv") return to_csv(front);
  for (const FrontPoint& point : front.points) require_valid(plant, point.schedule);
  if (format == "xlsx") return plan_xlsx(plant, front);
  if (format == "html") return page_html(plant, front);
  if (format == "svg") return chart_svg(plant, front);
  if (format == "summary") return summary_text(plant, front);
  refuse(format);
}

std::string rendered(const Plant& plant, const Schedule& running, const Replan& replan, const std::string& format) {
  if (format != "html" && format != "svg" && format != "summary") return rendered(replan.plant, replan.result, format);
  require_valid(plant, running);
  require_valid(replan.plant, replan.result.schedule);
  if (format == "html") return page_html(plant, running, replan);
  return format == "svg" ? chart_svg(plant, running, replan) : summary_text(plant, running, replan);
}

}  // namespace

std::string render(const std::string& subject, const std::string& format) {
  const Json json = Json::parse(subject);
  const Plant plant = plant_from(json.at("plant"));
  if (json.contains("schedule")) return rendered(plant, result_from(json), format);
  if (json.contains("points")) return rendered(plant, front_from(json), format);
  if (json.contains("running")) return rendered(plant, schedule_from(json.at("running")), replan_from(json), format);
  return rendered(plant, format);
}

}  // namespace batchwright::python
