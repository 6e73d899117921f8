#include <algorithm>
#include <map>
#include <unordered_map>

#include "io/notation.hpp"
#include "report/legend.hpp"
#include "report/wording.hpp"
#include "server/json.hpp"
#include "server/view/drawing.hpp"

namespace batchwright::server {
namespace {

using report::Kind;
using report::Site;

void write_clock(Json& out, const Study& study) {
  const Plant& plant = study.plant;
  std::string start = plant.start ? io::date_text(*plant.start) : "";
  std::ranges::replace(start, ' ', 'T');
  out.at("start").text_or_null(start);
  out.at("time_unit").value(report::unit_symbol(plant.time_unit));
  out.at("seconds_per_unit").value(report::seconds_per(plant.time_unit));
  out.at("window").numbers(std::array{study.window.from, study.window.to});
  out.at("now").value_or_null(plant.progress ? std::optional(plant.progress->now) : std::nullopt);
}

void write_figures(Json& out, const Study& study) {
  std::vector<std::string> names = objectives_of(study.plant);
  names.insert(names.end(), {"amount", "revenue"});
  const std::string& objective = study.schedule.objective ? study.schedule.objective->name : study.plant.objective;
  std::stable_partition(names.begin(), names.end(), [&](const std::string& name) { return name == objective; });
  std::erase_if(names, [&](const std::string& name) { return !study.schedule.metrics.contains(name); });
  out.array(names, [&](const std::string& name) {
    const double value = study.schedule.metrics.at(name);
    out.object([&] {
      out.at("name").value(name);
      out.at("heading").value(report::metric_heading(study.plant, name));
      out.at("value").number(value);
      out.at("text").value(report::metric_text(study.plant, name, value));
      out.at("better").value(better_of(name));
    });
  });
}

void write_names(Json& out, const Study& study, const Drawing& drawing) {
  out.at("rows").array(drawing.rows, [&](const Drawing::Row& row) {
    out.object([&] {
      out.at("name").value(row.name);
      out.at("kind").value(row.kind);
      out.at("top").number(row.top);
    });
  });
  int index = 0;
  out.at("products").array(study.site().plant().products, [&](const Product& product) {
    out.object([&] {
      out.at("name").value(product.name);
      out.at("colour").value(report::colour_text(index));
      out.at("pale").value(report::colour_text(index, /*pale=*/true));
      out.at("dark").flag(report::is_dark(index++));
    });
  });
}

void write_tasks(Json& out, const Drawing& drawing) {
  out.at("batches").array(drawing.batches, [&](const Drawing::BatchEntry& batch) {
    out.tuple([&] {
      out.value(batch.id);
      out.value(batch.product);
      out.value_or_null(batch.order);
      out.number(batch.late_by);
      out.value_or_null(batch.due);
    });
  });
  const auto row_of = [](auto... entries) { return std::array{static_cast<double>(entries)...}; };
  out.at("tasks").array(drawing.bars, [&](const Drawing::Bar& bar) {
    out.numbers(row_of(bar.batch, bar.stage + 1, bar.row, bar.during.from, bar.during.to, bar.units, bar.flags));
  });
  out.at("unit_sets").array(drawing.unit_sets, [&](const std::vector<int>& units) {
    out.array(units, [&](int unit) { out.value(unit); });
  });
}

void write_marks(Json& out, const Drawing& drawing) {
  std::map<Kind, int> kinds;
  for (const Drawing::Sign& sign : drawing.signs) kinds[sign.mark.kind];
  int count = 0;
  for (auto& [kind, number] : kinds) number = count++;
  out.at("kinds").array(kinds, [&](const auto& entry) {
    out.object([&] {
      out.at("id").value(report::word_for(entry.first));
      out.at("label").value(report::name_of(entry.first));
    });
  });
  std::unordered_map<std::string_view, int> numbers{{"", -1}};
  std::vector<std::string> labels;
  const auto row_of = [](auto... entries) { return std::array{static_cast<double>(entries)...}; };
  out.at("marks").array(drawing.signs, [&](const Drawing::Sign& sign) {
    const auto [label, is_new] = numbers.try_emplace(sign.label, static_cast<int>(labels.size()));
    if (is_new) labels.push_back(sign.label);
    const report::Mark& mark = sign.mark;
    out.numbers(row_of(kinds[mark.kind], mark.row, mark.during.from, mark.during.to, sign.bar, mark.product, mark.level,
                       label->second));
  });
  out.at("labels").value(labels);
  out.at("curves").array(drawing.curves, [&](const Drawing::Curve& curve) {
    out.object([&] {
      out.at("row").value(curve.row);
      out.at("product").value(curve.product);
      out.at("points").array(curve.points, [&](const report::LevelPoint& point) {
        out.numbers(std::array{point.time, point.level});
      });
    });
  });
}

/// `before` may be of another plant altogether.
void write_changes(Json& out, const Site& site, const Drawing& drawing, const Schedule& before) {
  struct Place {
    int row;
    Interval during;
  };
  std::map<std::string, std::vector<Place>> places;
  for (const Batch& batch : before.batches) {
    for (const Task& task : batch.tasks)
      places[batch.id].push_back({site.vessel_index(task.unit), {task.start, task.end}});
  }
  for (std::size_t index = 0; const TaskRun& run : before.runs)
    places[id_of_batch(before, index++)].push_back({site.vessel_index(run.unit), {run.start, run.end}});
  std::vector<std::vector<Place>> old_places;
  std::vector<double> added;
  for (const Drawing::BatchEntry& batch : drawing.batches) {
    auto entry = places.extract(batch.id);
    if (!entry) added.push_back(static_cast<double>(old_places.size()));
    old_places.push_back(entry ? std::move(entry.mapped()) : std::vector<Place>());
  }
  const auto write_if_moved = [&](const Drawing::Bar& bar) {
    if (bar.stage >= std::ssize(old_places[bar.batch])) return;
    const auto& [row, during] = old_places[bar.batch][bar.stage];
    if (row == bar.row && std::abs(during.from - bar.during.from) <= report::kTolerance) return;
    out.numbers(
        std::array{static_cast<double>(&bar - drawing.bars.data()), static_cast<double>(row), during.from, during.to});
  };
  out.object([&] {
    out.at("moved").array(drawing.bars, write_if_moved);
    out.at("added").numbers(added);
    out.at("dropped").array(places, [&](const auto& entry) { out.value(entry.first); });
  });
}

}  // namespace

std::string chart_json(const Study& study, const Schedule* before) {
  const Drawing drawing = drawing_of(study);
  Json out;
  out.object([&] {
    out.at("network").flag(study.network.has_value());
    write_clock(out, study);
    out.at("caption").value(drawing.caption);
    write_figures(out.at("figures"), study);
    write_names(out, study, drawing);
    write_tasks(out, drawing);
    write_marks(out, drawing);
    out.at("changes");
    before != nullptr ? write_changes(out, study.site(), drawing, *before) : out.null();
  });
  return out.finish();
}

}  // namespace batchwright::server
