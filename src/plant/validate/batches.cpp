#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "plant/curve.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"
#include "plant/validate/parts.hpp"

namespace batchwright::validation {
namespace {

constexpr double kMostBatches = 200'000;
constexpr double kMostTasks = 2'000'000;
constexpr double kSameInstant = 2e-5;

/// An order, or a product without orders: what batches are named after.
struct Series {
  const Product* product = nullptr;
  double fewest = 0;
  double most = 0;
  std::set<std::string_view> fixed;  ///< The ids of its started and pinned batches.
};

Series series_of(const Product& product) {
  Series series{&product};
  if (!(product.batch_size > 0) || (!product.batches && !product.demand)) return series;
  const BatchRange range = product.batches.value_or(BatchRange{});
  series.fewest = range.min;
  series.most = range.max ? *range.max : HUGE_VAL;
  if (sizing_stage(product)) return series;
  if (const auto& demand = product.demand; demand && std::isfinite(demand->min / product.batch_size)) {
    const double covering = batches_covering(demand->min, product);
    if (!product.shortfall_penalty) series.fewest = std::max(series.fewest, covering);
    if (demand->cover) series.most = std::min(series.most, covering);
    if (demand->max) series.most = std::min(series.most, std::floor(*demand->max / product.batch_size + 1e-9));
  }
  return series;
}

bool can_run(const Place& place, const std::string& unit, const Product& product, int stage) {
  if (!place.known("unit", unit, place.survey().units)) return false;
  std::vector<std::string_view> able;
  for (const UnitTime& choice : product.recipe[stage - 1].units) {
    if (choice.unit == unit) return true;
    able.push_back(choice.unit);
  }
  place.error("unit", fmt::format("{} cannot run stage {} of {}", in_quotes(unit), stage, product.name), choices(able));
  return false;
}

bool has_stage(const Place& place, const Product& product, int stage) {
  if (stage >= 1 && stage <= std::ssize(product.recipe)) return true;
  place.error("stage", fmt::format("{} has no stage {}", product.name, stage),
              fmt::format("Its stages count from 1 to {}.", product.recipe.size()));
  return false;
}

void validate_started_task(const Place& place, const StartedTask& task, double now) {
  if (place.time("start", task.start) && task.start > now + kSameInstant) {
    place.error("start", fmt::format("{} is after `now`, {}", task.start, now), "To fix a future task, pin it.");
  }
  if (place.time("process_end", task.process_end) && task.process_end < task.start - kSameInstant) {
    place.error("process_end", fmt::format("{} is before the task's start, {}", task.process_end, task.start));
  }
  if (place.time("unload", task.unload) && task.unload && *task.unload < task.process_end - kSameInstant) {
    place.error("unload", fmt::format("{} is before `process_end`, {}", *task.unload, task.process_end));
  }
  if (place.known("tank", task.tank, place.survey().tanks) && task.tank && !task.unload) {
    place.error("tank", "a batch is in a tank only once it unloads", "Give `unload`, or leave `tank` out.");
  }
}

void validate_past_cleaning(const Place& place, const Cleaning& cleaning) {
  place.known("unit", cleaning.unit, place.survey().vessels);
  if (cleaning.from != kIdle) place.known("from", cleaning.from, place.survey().products);
  if (cleaning.to != kIdle) place.known("to", cleaning.to, place.survey().products);
  if (place.time("start", cleaning.start) && place.time("end", cleaning.end) && cleaning.end < cleaning.start) {
    place.error("end", fmt::format("{} is before the cleaning's start, {}", cleaning.end, cleaning.start));
  }
}

/// Which batches can exist, and which of them the progress and the pins have claimed.
class Roll {
 public:
  explicit Roll(const Place& top) : top_(top), survey_(top.survey()) {
    const Plant& plant = top.plant();
    for (std::size_t i = 0; i < plant.products.size(); ++i) {
      if (!survey_.has_orders[i]) enter(top.at("products").at(plant.products[i].name), plant.products[i]);
    }
    for (std::size_t i = 0; i < plant.orders.size(); ++i) enter(top.at("orders", i), plant.orders[i]);
  }

  void validate_progress(const Progress& progress) {
    const Place place = top_.at("progress");
    place.time("now", progress.now);
    const Names ids("batch", progress.batches, &StartedBatch::id);
    for (std::size_t i = 0; i < progress.batches.size(); ++i) {
      place.at("batches", i).own_name("id", i, ids);
      validate_started(place.at("batches", i), progress.batches[i], progress.now);
    }
    for (std::size_t i = 0; i < progress.cleanings.size(); ++i) {
      validate_past_cleaning(place.at("cleanings", i), progress.cleanings[i]);
    }
  }

  void validate_pin(const Place& place, const Pin& pin) {
    place.time("start", pin.start);
    const auto started = started_.find(pin.batch);
    const Product* product = started != started_.end() ? started->second : claim_by_name(place, pin.batch);
    if (product == nullptr || !has_stage(place, *product, pin.stage)) return;
    if (pin.unit) can_run(place, *pin.unit, *product, pin.stage);
    Pin& earlier = pinned_[{pin.batch, pin.stage}];
    if ((pin.unit && earlier.unit && pin.unit != earlier.unit) ||
        (pin.start && earlier.start && pin.start != earlier.start)) {
      place.error("", fmt::format("an earlier pin puts stage {} of {} elsewhere", pin.stage, pin.batch), "Keep one.");
    }
    if (pin.unit) earlier.unit = pin.unit;
    if (pin.start) earlier.start = pin.start;
  }

 private:
  void enter(const Place& place, const Product& product) {
    count(place, series_.try_emplace(product.name, series_of(product)).first->second);
  }

  void enter(const Place& place, const Order& order) {
    const auto index = survey_.products.find(order.product);
    if (!index) return;
    const Product& product = top_.plant().products[*index];
    const double batches =
        std::isfinite(order.amount.value_or(0) / product.batch_size) ? batches_of(order, product) : 1;
    Series& series = series_[order.id];
    if (series.most > 0 && series.product->name == order.id && series.product != &product) {
      place.error("id", fmt::format("its batches and those of product {0} would both be named {0}-1", order.id),
                  "Give the order another id.");
    }
    series = {&product, batches, batches};
    count(place, series);
  }

  void count(const Place& place, const Series& series) {
    const auto fits = [&] { return batches_ <= kMostBatches && tasks_ <= kMostTasks; };
    if (!fits()) return;
    batches_ += series.fewest;
    tasks_ += series.fewest * static_cast<double>(series.product->recipe.size());
    if (fits()) return;
    place.error("", fmt::format("this brings the plant to {} batches, with {} tasks", batches_, tasks_),
                fmt::format("The most is {} batches and {} tasks. Is `batch_size` right?", kMostBatches, kMostTasks));
  }

  static void claim(const Place& place, Series& series, std::string_view name, std::string_view batch) {
    if (series.fixed.insert(batch).second && static_cast<double>(series.fixed.size()) > series.most) {
      place.error("", fmt::format("{} has room for {} batches, and more than that are started or pinned",
                                  in_quotes(name), series.most));
    }
  }

  void validate_started(const Place& place, const StartedBatch& batch, double now) {
    if (!place.known("product", batch.product, survey_.products)) return;
    const std::size_t index = survey_.products.find(batch.product).value_or(0);
    const Product& product = top_.plant().products[index];
    started_[batch.id] = &product;
    if (!batch.order && survey_.has_orders[index]) {
      place.error("order", fmt::format("{} is made for its orders alone", product.name), "Name the batch's order.");
    } else if (place.known("order", batch.order, survey_.orders)) {
      const auto series = series_.find(batch.order ? *batch.order : batch.product);
      if (series != series_.end() && series->second.product == &product) {
        claim(place, series->second, series->first, batch.id);
      } else {
        place.error("order", fmt::format("that order is not for {}", product.name));
      }
    }
    std::size_t position = 0;
    for (const auto& [stage, task] : batch.tasks) {
      const Place entry = place.at("tasks", position++);
      if (has_stage(entry, product, stage)) can_run(entry, task.unit, product, stage);
      validate_started_task(entry, task, now);
    }
  }

  /// The product of the batch that the id names; null, with an error, if there can be no such batch.
  const Product* claim_by_name(const Place& place, std::string_view id) {
    const std::size_t dash = id.rfind('-');
    const std::string_view name = id.substr(0, dash);
    const auto series = series_.find(name);
    int number = 0;
    if (dash != std::string_view::npos) std::from_chars(id.data() + dash + 1, id.data() + id.size(), number);
    if (series == series_.end() || number < 1 || id != fmt::format("{}-{}", name, number)) {
      place.error("batch", "unknown batch " + in_quotes(id), batch_name_fix(id, name, std::max(number, 1)));
      return nullptr;
    }
    if (const double most = std::min(series->second.most, kMostBatches); number > most) {
      place.error("batch", fmt::format("there is no batch {}: {} has at most {}", in_quotes(id), name, most));
      return nullptr;
    }
    claim(place, series->second, name, id);
    return series->second.product;
  }

  [[nodiscard]] std::string batch_name_fix(std::string_view id, std::string_view name, int number) const {
    if (survey_.errors.full()) return "";
    if (series_.contains(id)) return fmt::format("Did you mean '{}-1'?", id);
    std::vector<std::string_view> names;
    names.reserve(series_.size());
    for (const auto& series : series_) names.push_back(series.first);
    if (const auto nearest = nearest_word(name, names)) return fmt::format("Did you mean '{}-{}'?", *nearest, number);
    return "Batches are named <order id>-<n>, or <product>-<n> for a product without orders.";
  }

  const Place& top_;
  const Survey& survey_;
  std::map<std::string_view, Series> series_;
  std::map<std::string_view, const Product*> started_;
  std::map<std::pair<std::string_view, int>, Pin> pinned_;
  double batches_ = 0;
  double tasks_ = 0;
};

}  // namespace

void validate_order(const Place& place, const Order& order) {
  place.known("product", order.product, place.survey().products);
  if (order.batches && order.amount) place.error("amount", "an order has `batches` or `amount`, not both", "Keep one.");
  place.positive("batches", order.batches);
  const auto product = place.survey().products.find(order.product);
  if (place.positive("amount", order.amount) && order.amount && product) {
    const Product& made = place.plant().products[*product];
    if (made.batch_size > 0 && batches_covering(*order.amount, made) == 0) {
      place.error("amount", fmt::format("{} is next to nothing beside a batch of {}", *order.amount, made.batch_size));
    } else if (sizing_stage(made)) {
      place.warn("amount", "this sets only the number of batches, by `batch_size`; `dynamics` gives each its amount",
                 "To be sure of an amount, give the stage a `final` range, or the product a `demand`.");
    }
  }
  place.time("release", order.release);
  place.signed_time("due", order.due);
  place.time("deadline", order.deadline);
  place.not_negative("weight", order.weight);
}

void validate_batches(const Place& top) {
  const Plant& plant = top.plant();
  for (std::size_t i = 0; i < plant.orders.size(); ++i) {
    const Place place = top.at("orders", i);
    place.own_name("id", i, top.survey().orders);
    validate_order(place, plant.orders[i]);
  }
  Roll roll(top);
  if (plant.progress) roll.validate_progress(*plant.progress);
  for (std::size_t i = 0; i < plant.pins.size(); ++i) roll.validate_pin(top.at("pins", i), plant.pins[i]);
}

}  // namespace batchwright::validation
