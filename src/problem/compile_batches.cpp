#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plant/defaults.hpp"
#include "plant/dropping.hpp"
#include "plant/objectives.hpp"
#include "problem/compile_steps.hpp"

namespace batchwright {
namespace {

constexpr int kNoLimit = 1'000'000'000;
/// Considered beyond need, in case a spare batch bridges a forbidden or slow succession.
constexpr int kSpareBatches = 2;
constexpr int kMostOptionalBatches = 20'000;

bool has_credit(const Burden& burden) { return *std::min_element(burden.entries.begin(), burden.entries.end()) < 0; }

/// Whether taking a batch out of a valid schedule always leaves a valid one that needs no more cleaning.
bool dropping_is_harmless(const Plant& plant, const Problem& problem) {
  if (plant.changeovers.empty()) return true;
  const auto one_price = [](const Changeover& entry) {
    return std::holds_alternative<double>(entry.cost) && std::holds_alternative<double>(entry.impact);
  };
  return dropping_keeps_cleaning_rules(plant) &&
         std::all_of(plant.changeovers.begin(), plant.changeovers.end(), one_price) &&
         std::none_of(problem.cleaning_burdens.begin(), problem.cleaning_burdens.end(), has_credit);
}

/// The first of the metrics that one more batch, beyond all demand, can improve.
const std::string* gain_from_more(const ProblemProduct& product, const std::vector<std::string>& metrics) {
  Burden least = product.burden;
  for (const ProblemStage& stage : product.stages) {
    Burden cheapest = stage.modes.front().burden;
    for (const Mode& mode : stage.modes) {
      for (int entry = 0; entry < Burden::kSize; ++entry)
        cheapest[entry] = std::min(cheapest[entry], mode.burden[entry]);
    }
    least += cheapest;
  }
  const auto gains = [&](const std::string& metric) {
    if (metric == "makespan" || metric == "tardiness" || metric == "earliness") return false;
    if (metric == "profit") return product.revenue > least[Burden::kCost];
    if (metric == "cost") return least[Burden::kCost] < 0;
    return is_maximised(metric) || metric == "relative_impact" || metric == "amount" || has_credit(least);
  };
  const auto found = std::find_if(metrics.begin(), metrics.end(), gains);
  return found == metrics.end() ? nullptr : &*found;
}

int most_within_horizon(const Problem& problem, const ProblemProduct& product) {
  Tick most = kNoLimit;
  if (problem.horizon == kNever) return kNoLimit;
  for (const ProblemStage& stage : product.stages) {
    Tick fit = 0;
    for (const Mode& mode : stage.modes) {
      const Tick length = stage.prepare + stage.load + mode.time + stage.unload;
      fit += length == 0 ? kNoLimit : std::min<Tick>(kNoLimit, problem.horizon / length);
    }
    most = std::min(most, fit);
  }
  return static_cast<int>(most);
}

class BatchLister {
 public:
  BatchLister(const Source& source, const std::vector<std::string>& metrics, Problem& problem)
      : source_(source),
        metrics_(metrics),
        problem_(problem),
        harmless_(dropping_is_harmless(source.plant, problem)),
        named_by_order_(source.plant.orders.size()),
        named_by_product_(source.plant.products.size()) {}

  void run() {
    collect_names();
    const Plant& plant = source_.plant;
    std::vector<std::vector<int>> orders_of(plant.products.size());
    for (int order = 0; const Order& stated : plant.orders)
      orders_of[source_.products.at(stated.product)].push_back(order++);
    problem_.orders.resize(plant.orders.size());
    for (int product = 0; product < problem_.idle(); ++product) {
      problem_.products[product].first_batch = static_cast<int>(problem_.batches.size());
      for (const int order : orders_of[product]) list_order(product, order);
      if (orders_of[product].empty()) list_stock(product);
    }
    for (const Pin& pin : plant.pins) apply(pin);
    if (plant.progress) record(*plant.progress);
  }

 private:
  void collect_names() {
    const auto name = [&](const std::string& id, std::vector<std::string>& group) {
      if (batch_named_.emplace(id, kNone).second) group.push_back(id);
    };
    if (source_.plant.progress) {
      for (const StartedBatch& batch : source_.plant.progress->batches) {
        name(batch.id, batch.order ? named_by_order_[source_.orders.at(*batch.order)]
                                   : named_by_product_[source_.products.at(batch.product)]);
      }
    }
    for (const Pin& pin : source_.plant.pins) {
      if (batch_named_.contains(pin.batch)) continue;
      const auto owner = std::string_view(pin.batch).substr(0, pin.batch.rfind('-'));
      const auto order = source_.orders.find(owner);
      name(pin.batch, order != source_.orders.end() ? named_by_order_[order->second]
                                                    : named_by_product_[source_.products.at(owner)]);
    }
  }

  void list(ProblemBatch batch, int fewest, int most, const std::vector<std::string>& names) {
    ProblemProduct& product = problem_.products[batch.product];
    product.fewest += fewest;
    product.most += most;
    for (int number = 0; number < most; ++number) {
      const int index = static_cast<int>(problem_.batches.size());
      batch.required = number < fewest;
      batch.first_task = static_cast<int>(problem_.tasks.size());
      batch.named = number < std::ssize(names) ? names[number] : "";
      if (!batch.named.empty()) batch_named_[batch.named] = index;
      problem_.batches.push_back(batch);
      for (int stage = 0; stage < std::ssize(product.stages); ++stage) problem_.tasks.push_back({index, stage});
    }
  }

  void list_order(int product, int order) {
    const Order& stated = source_.plant.orders[order];
    const Clock& clock = problem_.clock;
    const int count = batches_of(stated, source_.plant.products[product]);
    problem_.orders[order] = {stated.id,
                              static_cast<int>(problem_.batches.size()),
                              count,
                              stated.due ? clock.ticks(*stated.due) : kNever,
                              stated.deadline ? clock.ticks(*stated.deadline) : kNever,
                              stated.weight};
    list({.product = product, .order = order, .release = clock.ticks(stated.release)}, count, count,
         named_by_order_[order]);
  }

  void list_stock(int index) {
    const Product& stated = source_.plant.products[index];
    ProblemProduct& product = problem_.products[index];
    if (!stated.batches && !stated.demand) return;
    int fewest = std::max<int>(stated.batches ? stated.batches->min : 0, std::ssize(named_by_product_[index]));
    int most = stated.batches ? stated.batches->max.value_or(kNoLimit) : kNoLimit;
    int wanted = 0;
    if (const auto& demand = stated.demand) {
      wanted = batches_covering(demand->min, stated);
      if (demand->cover) most = std::min(most, wanted);
      if (demand->max)
        most = static_cast<int>(std::min<double>(most, std::floor(*demand->max / stated.batch_size + 1e-9)));
      if (stated.shortfall_penalty) {
        product.soft_demand = demand->min;
        product.shortfall_penalty = *stated.shortfall_penalty;
      } else {
        fewest = std::max(fewest, wanted);
      }
    }
    if (fewest > most) {
      throw InputError(
          {Diagnostic{.key = "products." + stated.name,
                      .cause = fmt::format("it needs at least {} batches, but may have at most {}", fewest, most),
                      .fix = "Make its batches, demand and pins agree"}});
    }
    list({.product = index}, fewest, worth_considering(product, std::max(fewest, wanted), most, fewest),
         named_by_product_[index]);
  }

  int worth_considering(const ProblemProduct& product, int wanted, int allowed, int fewest) {
    // Batches under way may have run faster than their recipe, and the horizon may be waived.
    const int fit = source_.plant.progress ? std::max(wanted, most_within_horizon(problem_, product))
                                           : most_within_horizon(problem_, product);
    const int most = std::max(fewest, std::min(allowed, fit));
    const std::string* gaining = gain_from_more(product, metrics_);
    if (gaining == nullptr && harmless_) return std::min(most, wanted);
    if (gaining != nullptr && most == kNoLimit) {
      throw InputError(
          {Diagnostic{.key = "products." + product.name,
                      .cause = fmt::format("nothing limits how much is made, so there is no best {}", *gaining),
                      .fix = "Give the plant a horizon, or the product a max for its batches or demand"}});
    }
    const int assumed = wanted + (gaining == nullptr && most == kNoLimit ? kSpareBatches : kMostOptionalBatches);
    problem_.counts_assumed = problem_.counts_assumed || assumed < most;
    return std::min(most, assumed);
  }

  int task_of(const std::string& batch, int stage) {
    return problem_.batches[batch_named_.at(batch)].first_task + stage - 1;
  }

  void apply(const Pin& pin) {
    const int task = task_of(pin.batch, pin.stage);
    if (pin.unit) problem_.tasks[task].pinned_unit = source_.vessels.at(*pin.unit);
    if (pin.start)
      problem_.tasks[task].pinned_load = problem_.clock.ticks(*pin.start) + problem_.stage_of(task).prepare;
  }

  void record(const Progress& progress) {
    const Clock& clock = problem_.clock;
    History& history = problem_.history.emplace(History{.now = clock.ticks(progress.now)});
    for (const StartedBatch& batch : progress.batches) {
      for (const auto& [stage, started] : batch.tasks) {
        const int task = task_of(batch.id, stage);
        history.tasks.push_back(
            {task, source_.vessels.at(started.unit), clock.ticks(started.start) + problem_.stage_of(task).prepare,
             clock.ticks(started.process_end), started.unload ? clock.ticks(*started.unload) : kNever,
             started.tank ? source_.vessels.at(*started.tank) : kNone});
      }
    }
    for (const Cleaning& cleaning : progress.cleanings) {
      const int vessel = source_.vessels.at(cleaning.unit);
      const int to = source_.products.at(cleaning.to);
      history.cleanings.push_back(
          {vessel, to, problem_.option_named(vessel, source_.products.at(cleaning.from), to, cleaning.method),
           clock.ticks(cleaning.start), clock.ticks(cleaning.end)});
    }
    std::stable_sort(history.cleanings.begin(), history.cleanings.end(),
                     [](const auto& a, const auto& b) { return a.start < b.start; });
  }

  const Source& source_;
  const std::vector<std::string>& metrics_;
  Problem& problem_;
  bool harmless_;
  std::vector<std::vector<std::string>> named_by_order_;
  std::vector<std::vector<std::string>> named_by_product_;
  std::unordered_map<std::string, int> batch_named_;
};

}  // namespace

void compile_batches(const Source& source, const std::vector<std::string>& metrics, Problem& problem) {
  BatchLister(source, metrics, problem).run();
}

}  // namespace batchwright
