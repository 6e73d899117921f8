#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batchwright/files.hpp"
#include "io/emitter.hpp"
#include "io/keywords.hpp"
#include "io/network_files.hpp"
#include "io/notation.hpp"
#include "io/process_files.hpp"
#include "io/stage_text.hpp"

namespace batchwright {
namespace {

using namespace io;

using enum Emitter::Shape;

/// Writes what differs from the defaults. Each `write` gives the value that follows a key or stands in a list.
class PlantWriter {
 public:
  explicit PlantWriter(Emitter::Syntax syntax) : out_(syntax) {}

  std::string text_of(const Plant& plant) {
    out_.map(lines, [&] {
      settings(plant);
      units(plant.units);
      by_name("tanks", plant.tanks);
      by_name("calendars", plant.calendars);
      by_name("resources", plant.resources);
      by_name("categories", plant.categories);
      by_name("flows", plant.flows);
      by_name("models", plant.models);
      by_name("products", plant.products);
      listed("orders", plant.orders);
      write_network(out_, plant);
      listed("changeovers", plant.changeovers);
      listed("pins", plant.pins);
      if (plant.progress) entry("progress", *plant.progress);
    });
    return out_.finish();
  }

  std::string text_of(const Stage& stage) {
    out_.list(lines, std::array{&stage}, [&](const Stage* item) { write(*item); });
    return out_.finish();
  }

 private:
  template <class Thing>
  void entry(std::string_view key, const Thing& thing) {
    out_.key(key);
    write(thing);
  }

  template <class Things>
  void listed(std::string_view key, const Things& things, Emitter::Shape shape = lines) {
    if (!things.empty()) out_.key(key).list(shape, things, [&](const auto& thing) { write(thing); });
  }

  template <class Thing>
  void by_name(std::string_view key, const std::vector<Thing>& things) {
    if (things.empty()) return;
    out_.key(key).map(lines, [&] {
      for (const Thing& thing : things) entry(thing.name, thing);
    });
  }

  template <class Thing>
  void by_name(std::string_view key, const std::map<std::string, Thing>& things, Emitter::Shape shape = one_line) {
    if (things.empty()) return;
    out_.key(key).map(shape, [&] {
      for (const auto& [name, thing] : things) entry(name, thing);
    });
  }

  void settings(const Plant& plant) {
    out_.key("format").value(1);
    out_.entry_unless("name", plant.name, "");
    out_.entry_unless("time_unit", word_for(plant.time_unit, kTimeUnits), "h");
    if (plant.start) {
      const std::string date = date_text(*plant.start);
      out_.key("start").value(date.ends_with(":00") ? date.substr(0, date.size() - 3) : date);
    }
    out_.entry_if_set("horizon", plant.horizon);
    out_.key("objective").value(plant.objective);
    if (plant.tasks.empty()) out_.key("storage").value(word_for(plant.storage, kPolicies));
    if (plant.same_sequence) out_.key("sequence").value(word_for(true, kSameSequence));
    if (plant.swaps_allowed) out_.key("swaps").value(word_for(true, kSwapsAllowed));
    if (plant.cleaning_per_batch) out_.key("cleaning").value(word_for(true, kCleaningPerBatch));
  }

  void units(const std::vector<Unit>& all) {
    if (std::ranges::all_of(all, [](const Unit& unit) { return unit == Unit{{unit.name}}; })) {
      out_.key("units").list(one_line, all, [&](const Unit& unit) { out_.value(unit.name); });
    } else {
      by_name("units", all);
    }
  }

  void vessel_entries(const Vessel& vessel) {
    out_.entry_unless("available_from", vessel.available_from, 0);
    listed("downtime", vessel.downtime);
    out_.entry_if_set("last_product", vessel.last_product);
    out_.entry_if_set("calendar", vessel.calendar);
    out_.entry_if_set("max_dirty_hold", vessel.max_dirty_hold);
    out_.entry_if_set("max_clean_hold", vessel.max_clean_hold);
  }

  void write(double number) { out_.value(number); }

  void write(const std::pair<double, double>& pair) {
    out_.list(one_line, std::array{pair.first, pair.second}, [&](double number) { out_.value(number); });
  }

  void write(const Interval& interval) { write(std::pair{interval.from, interval.to}); }

  void write(const Unit& unit) {
    out_.map(one_line, [&] {
      vessel_entries(unit);
      out_.entry_if_set("feeds", unit.feeds);
    });
  }

  void write(const Tank& tank) {
    out_.map(one_line, [&] {
      out_.entry_if_set("from", tank.from);
      out_.entry_if_set("to", tank.to);
      out_.entry_if_set("capacity", tank.capacity);
      out_.entry_if_set("holds", tank.holds);
      vessel_entries(tank);
    });
  }

  void write(const Shift& shift) {
    std::vector<std::string> days;
    for (std::size_t day = 0; day < kWeekdays.size(); ++day) {
      if (shift.days[day]) days.emplace_back(kWeekdays[day].substr(0, 3));
    }
    out_.map(one_line, [&] {
      out_.key("days").value(days);
      for (const auto& [key, time] : {std::pair{"from", shift.from}, {"to", shift.to}}) {
        out_.key(key).value(fmt::format("{:02}:{:02}", time.count() / 60, time.count() % 60));
      }
    });
  }

  void write(const Calendar& calendar) {
    out_.map(lines, [&] {
      if (calendar.open) out_.key("open").list(lines, *calendar.open, [&](const Shift& shift) { write(shift); });
      listed("closed", calendar.closed, one_line);
    });
  }

  void write(const Resource& resource) {
    out_.map(one_line, [&] {
      out_.key("capacity");
      if (resource.capacity.size() == 1 && !resource.capacity[0].calendar) return write(resource.capacity[0].amount);
      out_.list(one_line, resource.capacity, [&](const Capacity& part) {
        out_.map(one_line, [&] {
          out_.entry_if_set("calendar", part.calendar);
          entry("amount", part.amount);
        });
      });
    });
  }

  void write(const ImpactCategory& category) {
    out_.map(one_line, [&] {
      out_.entry_unless("unit", category.unit, "");
      entry("weight", category.weight);
    });
  }

  void write(const Flow& flow) {
    out_.map(one_line, [&] {
      out_.entry_unless("unit", flow.unit, "");
      out_.entry_unless("price", flow.price, 0);
      by_name("impact", flow.factors);
    });
  }

  void write(const FlowUse& use) {
    if (use.per_hour == 0) return write(use.amount);
    out_.map(one_line, [&] {
      out_.entry_unless("amount", use.amount, 0);
      entry("per_hour", use.per_hour);
    });
  }

  void write(const Curve& value) {
    if (const auto* number = std::get_if<double>(&value)) {
      out_.value(*number);
    } else if (const auto* text = std::get_if<std::string>(&value)) {
      out_.value(*text);
    } else {
      out_.list(one_line, std::get<2>(value), [&](const auto& row) { write(row); });
    }
  }

  void curve(std::string_view key, const Curve& value) {
    if (value != Curve(0.0)) entry(key, value);
  }

  void write(const ProcessModel& model) { write_model(out_, model); }

  void write(const Stage& stage) {
    out_.map(lines, [&] {
      out_.entry_unless("name", stage.name, "");
      out_.key("units").map(one_line, [&] {
        for (const UnitTime& mode : stage.units) write_unit_time(out_.key(mode.unit), mode);
      });
      out_.entry_unless("prepare", stage.prepare, 0);
      out_.entry_if_set("load", stage.load);
      out_.entry_unless("unload", stage.unload, 0);
      out_.entry_unless("sync", word_for(stage.sync, kSyncs), "unload");
      if (stage.storage) out_.key("storage").value(word_for(*stage.storage, kPolicies));
      out_.entry_if_set("max_wait", stage.max_wait);
      curve("cost", stage.cost);
      curve("impact", stage.impact);
      by_name("uses", stage.uses);
      by_name("needs", stage.needs);
      if (stage.pausable) out_.key("pausable").literal("true");
      out_.entry_if_set("start_in", stage.start_in);
      by_name("conditions", stage.conditions, lines);
      if (stage.dynamics) write_dynamics(out_.key("dynamics"), *stage.dynamics);
    });
  }

  template <class Range>
  void range(std::string_view key, const Range& value, bool as_one_number) {
    if (as_one_number) return out_.key(key).value(value.min);
    out_.key(key).map(one_line, [&] {
      out_.key("min").value(value.min);
      out_.entry_if_set("max", value.max);
    });
  }

  void write(const Product& product) {
    out_.map(lines, [&] {
      out_.entry_unless("batch_size", product.batch_size, 1);
      if (product.batches) range("batches", *product.batches, product.batches->max == product.batches->min);
      if (product.demand) range("demand", *product.demand, product.demand->cover);
      out_.entry_if_set("shortfall_penalty", product.shortfall_penalty);
      out_.entry_unless("price", product.price, 0);
      out_.entry_unless("cost", product.cost, 0);
      out_.entry_unless("impact", product.impact, 0);
      by_name("uses", product.uses);
      listed("recipe", product.recipe);
    });
  }

  void write(const Order& order) {
    out_.map(one_line, [&] {
      out_.key("id").value(order.id);
      out_.key("product").value(order.product);
      out_.entry_if_set("batches", order.batches);
      out_.entry_if_set("amount", order.amount);
      out_.entry_unless("release", order.release, 0);
      out_.entry_if_set("due", order.due);
      out_.entry_if_set("deadline", order.deadline);
      out_.entry_unless("weight", order.weight, 1);
    });
  }

  /// An infinite cell stands for `forbidden`.
  void write(const PairMatrix& matrix) {
    out_.map(lines, [&] {
      for (const auto& row : matrix) {
        out_.key(row.first).map(one_line, [&] {
          for (const auto& [to, value] : row.second)
            std::isinf(value) ? out_.key(to).value(kForbidden) : entry(to, value);
        });
      }
    });
  }

  void pairs(std::string_view key, const PairValues& values) {
    if (key == "time" || values != PairValues(0.0)) std::visit([&](const auto& value) { entry(key, value); }, values);
  }

  void banning_time(const Changeover& changeover) {
    const auto* times = std::get_if<PairMatrix>(&changeover.time);
    PairMatrix matrix = times != nullptr ? *times : PairMatrix{};
    for (const auto& [from, to] : changeover.forbidden) matrix[from][to] = HUGE_VAL;
    entry("time", matrix);
  }

  /// The format cannot give bans and one time for all pairs in one entry, so such a changeover becomes two.
  void write(const Changeover& changeover) {
    const bool bans_apart = !changeover.forbidden.empty() && std::holds_alternative<double>(changeover.time);
    out_.map(lines, [&] {
      out_.entry_if_set("method", changeover.method);
      out_.entry_if_set("units", changeover.units);
      out_.entry_if_set("every", changeover.every);
      changeover.forbidden.empty() || bans_apart ? pairs("time", changeover.time) : banning_time(changeover);
      pairs("cost", changeover.cost);
      pairs("impact", changeover.impact);
      by_name("uses", changeover.uses);
      by_name("needs", changeover.needs);
    });
    if (bans_apart) write(Changeover{changeover.units, changeover.method, PairMatrix{}, changeover.forbidden});
  }

  void write(const Pin& pin) {
    out_.map(one_line, [&] {
      out_.key("batch").value(pin.batch);
      out_.key("stage").value(pin.stage);
      out_.entry_if_set("unit", pin.unit);
      out_.entry_if_set("start", pin.start);
    });
  }

  void write(const std::pair<const int, StartedTask>& started) {
    const StartedTask& task = started.second;
    out_.map(one_line, [&] {
      out_.key("stage").value(started.first);
      out_.key("unit").value(task.unit);
      entry("start", task.start);
      entry("process_end", task.process_end);
      out_.entry_if_set("unload", task.unload);
      out_.entry_if_set("tank", task.tank);
      if (task.profile) write_profile(out_.key("profile"), *task.profile);
    });
  }

  void write(const StartedBatch& batch) {
    out_.map(lines, [&] {
      out_.key("id").value(batch.id);
      out_.key("product").value(batch.product);
      out_.entry_if_set("order", batch.order);
      listed("tasks", batch.tasks);
    });
  }

  void write(const Cleaning& cleaning) {
    out_.map(one_line, [&] {
      out_.key("unit").value(cleaning.unit);
      out_.key("from").value(cleaning.from);
      out_.key("to").value(cleaning.to);
      out_.entry_if_set("method", cleaning.method);
      entry("start", cleaning.start);
      entry("end", cleaning.end);
    });
  }

  void write(const Waiver& waiver) {
    out_.map(one_line, [&] {
      out_.key("rule").value(waiver.rule);
      out_.entry_unless("batch", waiver.batch, "");
      out_.entry_unless("stage", waiver.stage, 0);
      out_.entry_unless("subject", waiver.subject, "");
    });
  }

  void write(const Progress& progress) {
    out_.map(lines, [&] {
      entry("now", progress.now);
      listed("batches", progress.batches);
      listed("cleanings", progress.cleanings);
      listed("waived", progress.waived);
    });
  }

  Emitter out_;
};

}  // namespace

std::string io::stage_yaml(const Stage& stage) { return PlantWriter(Emitter::Syntax::yaml).text_of(stage); }

std::string to_yaml(const Plant& plant) { return PlantWriter(Emitter::Syntax::yaml).text_of(plant); }

std::string to_json(const Plant& plant) { return PlantWriter(Emitter::Syntax::json).text_of(plant); }

}  // namespace batchwright
