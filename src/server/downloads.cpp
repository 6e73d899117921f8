#include "server/downloads.hpp"

#include <zip.h>

#include <algorithm>
#include <array>
#include <memory>

#include "batchwright/b2mml.hpp"
#include "batchwright/files.hpp"
#include "batchwright/recipe.hpp"
#include "batchwright/report.hpp"
#include "batchwright/tables.hpp"
#include "io/tables/listing.hpp"
#include "plant/curve.hpp"

namespace batchwright::server {
namespace {

std::string zipped(const std::vector<std::pair<std::string, std::string>>& files) {
  const auto require = [](bool worked) {
    if (!worked) throw std::runtime_error("an archive could not be made");
  };
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> buffer(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(buffer != nullptr);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr),
                                                         zip_discard);
  require(archive != nullptr);
  zip_source_keep(buffer.get());
  for (const auto& [name, text] : files) {
    zip_source_t* entry = zip_source_buffer(archive.get(), text.data(), text.size(), 0);
    const bool is_added = entry != nullptr && zip_file_add(archive.get(), name.c_str(), entry, 0) >= 0;
    if (!is_added) zip_source_free(entry);
    require(is_added);
  }
  require(zip_close(archive.get()) == 0);
  std::ignore = archive.release();  // Closing has freed it.
  zip_stat_t status{};
  require(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(status.size, '\0');
  require(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

bool has_text(const State& /*state*/) { return true; }
bool has_plant(const State& state) { return state.file->plant.has_value(); }
bool has_choices(const Plant& plant) { return has_time_ranges(plant) || has_dynamics(plant); }
/// Whether the rest of its rules fit a MILP shows only when that is built.
bool has_model(const State& state) { return has_plant(state) && !has_choices(*state.file->plant); }
bool has_plan(const State& state) { return static_cast<bool>(state.schedule); }
bool has_set_points(const State& state) { return has_plan(state) && has_choices(*state.fitted->plant); }
bool has_front(const State& state) { return static_cast<bool>(state.front); }

const Plant& plant_in(const State& state) { return *state.file->plant; }
const Plant& fitted_in(const State& state) { return *state.fitted->plant; }
Result result_in(const State& state) { return {*state.schedule}; }

struct Format {
  Download download;
  bool (*is_there)(const State&);
  std::string (*bytes)(const State&);  ///< Null for a model, which may be too large to build in the server.
};

constexpr std::array<Format, 18> kFormats{{
    {{"plant.yaml", "Plant, as YAML"}, has_text, [](const State& own) { return own.file->text; }},
    {{"plant.json", "Plant, as JSON"}, has_plant, [](const State& own) { return to_json(plant_in(own)); }},
    {{"plant.xlsx", "Plant, as a workbook"}, has_plant, [](const State& own) { return to_xlsx(plant_in(own)); }},
    {{"plant.zip", "Plant, as CSV files"},
     has_plant,
     [](const State& own) { return zipped(io::tables::csv_files_of(plant_in(own))); }},
    {{"plant.lp", "Plant, as a MILP in LP format"}, has_model, nullptr},
    {{"plant.mps", "Plant, as a MILP in MPS format"}, has_model, nullptr},
    {{"schedule.xlsx", "Schedule, as a workbook"},
     has_plan,
     [](const State& own) { return plan_xlsx(fitted_in(own), result_in(own)); }},
    {{"schedule.html", "Schedule, as a web page"},
     has_plan,
     [](const State& own) { return page_html(fitted_in(own), result_in(own)); }},
    {{"schedule.svg", "Schedule, as a picture"},
     has_plan,
     [](const State& own) { return chart_svg(fitted_in(own), result_in(own)); }},
    {{"schedule.csv", "Schedule, as CSV"},
     has_plan,
     [](const State& own) { return to_csv(fitted_in(own), *own.schedule); }},
    {{"schedule.json", "Schedule, as JSON"}, has_plan, [](const State& own) { return to_json(*own.schedule); }},
    {{"schedule.xml", "Schedule, as B2MML"},
     has_plan,
     [](const State& own) { return to_b2mml(fitted_in(own), *own.schedule); }},
    {{"set-points.csv", "Set-points, as CSV"},
     has_set_points,
     [](const State& own) { return set_points_csv(fitted_in(own), *own.schedule); }},
    {{"front.xlsx", "Front, as a workbook"},
     has_front,
     [](const State& own) { return plan_xlsx(plant_in(own), *own.front); }},
    {{"front.html", "Front, as a web page"},
     has_front,
     [](const State& own) { return page_html(plant_in(own), *own.front); }},
    {{"front.svg", "Front, as a picture"},
     has_front,
     [](const State& own) { return chart_svg(plant_in(own), *own.front); }},
    {{"front.csv", "Front, as CSV"}, has_front, [](const State& own) { return to_csv(*own.front); }},
    {{"front.json", "Front, as JSON"}, has_front, [](const State& own) { return to_json(*own.front); }},
}};

}  // namespace

std::vector<Download> downloads_of(const State& state) {
  std::vector<Download> downloads;
  for (const Format& format : kFormats) {
    if (format.is_there(state)) downloads.push_back(format.download);
  }
  return downloads;
}

Response download(const State& state, const std::string& name, Jobs& jobs) {
  const auto* format = std::ranges::find(kFormats, name, [](const Format& own) { return own.download.name; });
  if (format == kFormats.end() || !format->is_there(state))
    throw Refusal(Code::not_found, "The scenario has no such file.", "Its `files` lists those that it has.");
  if (format->bytes == nullptr) return jobs.export_model(state.file->text, name);
  return {.body = format->bytes(state), .type = media_type_of(name)};
}

}  // namespace batchwright::server
