#include "report/operations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "plant/curve.hpp"
#include "plant/objectives.hpp"
#include "report/wording.hpp"

namespace batchwright::report {
namespace {

using StageEntry = OperatedStage::Entry;

/// Minutes would hide the differences between batches.
std::string exact_length(const Plant& plant, double time) {
  return fmt::format("{} {}", number(time, 3), unit_symbol(plant.time_unit));
}

std::string nominal_text(const Plant& plant, const UnitTime& mode) {
  return mode.range && mode.range->nominal ? exact_length(plant, *mode.range->nominal) : "";
}

std::string amount_text(const OperatedStage& stage, const StageEntry& entry) {
  const Simulation* run = entry.operation.simulation.get();
  return run != nullptr && run->amount && sizing_stage(*stage.product) == stage.index ? number(*run->amount, 3) : "";
}

std::string settings_text(const StageEntry& entry) {
  std::string text;
  for (const auto& [name, value] : entry.settings) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name, number(value, 3));
  }
  return text;
}

std::string way_text(const Plant& plant, const OperatedStage& stage, const StageEntry& entry) {
  std::string text = fmt::format("{} on {}", exact_length(plant, entry.operation.taken), entry.mode->unit);
  if (const std::string nominal = nominal_text(plant, *entry.mode); !nominal.empty())
    text += " (nominal " + nominal + ")";
  if (!entry.settings.empty()) text += ", " + settings_text(entry);
  if (const std::string amount = amount_text(stage, entry); !amount.empty()) text += ", amount " + amount;
  return text;
}

StageEntry entry_of(const Batch& batch, const Stage& stage, std::size_t index,
                    const std::vector<Operation>& operations) {
  const Task& task = batch.tasks[index];
  const auto mode = std::ranges::find(stage.units, task.unit, &UnitTime::unit);
  StageEntry entry{&batch, mode == stage.units.end() ? stage.units.data() : &*mode, operations[index]};
  for (const auto& [name, curve] : stage.conditions)
    entry.settings.push_back({name, evaluate(curve, entry.operation.time)});
  if (const Process* process = entry.operation.process.get(); process != nullptr && task.profile) {
    entry.settings.insert(entry.settings.end(), task.profile->decisions.begin(), task.profile->decisions.end());
    if (process->fed_by) entry.feeder = &operations[*process->fed_by];
  }
  return entry;
}

bool is_operated(const Stage& stage) { return stage.dynamics || !stage.conditions.empty() || has_time_range(stage); }

}  // namespace

std::string OperatedStage::name() const {
  return fmt::format("stage {}{}", index + 1, stage().name.empty() ? "" : " (" + stage().name + ")");
}

Operations::Operations(const Timeline& timeline) : plant_(timeline.plant) {
  std::vector<std::size_t> first_of_product;
  for (const Product& product : plant_.products) {
    first_of_product.push_back(stages_.size());
    for (std::size_t index = 0; index < product.recipe.size(); ++index) {
      if (is_operated(product.recipe[index])) stages_.push_back({&product, index});
    }
  }
  if (stages_.empty()) return;
  first_of_product.push_back(stages_.size());
  by_batch_ = operations_of(plant_, timeline.schedule);
  for (std::size_t batch = 0; batch < by_batch_.size(); ++batch) {
    const int product = timeline.products[batch];
    for (std::size_t i = first_of_product[product]; !by_batch_[batch].empty() && i < first_of_product[product + 1];
         ++i) {
      OperatedStage& stage = stages_[i];
      stage.entries.push_back(entry_of(timeline.schedule.batches[batch], stage.stage(), stage.index, by_batch_[batch]));
    }
  }
  std::erase_if(stages_, [](const OperatedStage& stage) { return stage.entries.empty(); });
}

Findings Operations::findings() const {
  constexpr std::size_t kMostWays = 10;
  Finding finding{"Recipes"};
  for (const OperatedStage& stage : stages_) {
    std::map<std::string, std::vector<std::string>> batches;
    std::vector<std::string> ways;
    for (const StageEntry& entry : stage.entries) {
      const auto [way, is_new] = batches.try_emplace(way_text(plant_, stage, entry));
      if (is_new) ways.push_back(way->first);
      way->second.push_back(entry.batch->id);
    }
    finding.total += ways.size();
    ways.resize(std::min(ways.size(), kMostWays - finding.items.size()));
    for (const std::string& way : ways) {
      finding.items.push_back(fmt::format("{}, {}: {}", first_few(batches[way], 3), stage.name(), way));
    }
  }
  return finding.items.empty() ? Findings{} : Findings{finding};
}

Table Operations::table() const {
  Table table{"How each batch is run",
              {{"Batch", false},
               {"Stage", false},
               {"Unit", false},
               {"Time"},
               {"Nominal"},
               {"Range"},
               {"Amount"},
               {"Cost"},
               {"Impact"},
               {"Conditions", false}}};
  const auto unless_zero = [](double value) { return value == 0 ? "" : number(value, 3); };
  for (const OperatedStage& stage : stages_) {
    const ParsedCurve cost(stage.stage().cost);
    const ParsedCurve impact(stage.stage().impact);
    for (const StageEntry& entry : stage.entries) {
      const Operation& operation = entry.operation;
      const Simulation* run = operation.simulation.get();
      const auto& range = entry.mode->range;
      table.rows.push_back(
          {{entry.batch->id, stage.name(), entry.mode->unit, exact_length(plant_, operation.taken),
            nominal_text(plant_, *entry.mode),
            range ? number(range->min, 3) + " to " + exact_length(plant_, range->max) : "", amount_text(stage, entry),
            unless_zero(cost(operation.time) + (run != nullptr ? run->cost : 0)),
            unless_zero(impact(operation.time) + (run != nullptr ? run->impact : 0)), settings_text(entry)},
           false,
           entry.batch->id});
    }
  }
  return table;
}

Findings flexibility_of(const Plant& plant, const Result& result) {
  const auto& objective = result.schedule.objective;
  if (!result.nominal || !objective || !objective->value || !result.nominal->contains(objective->name)) return {};
  const std::string& name = objective->name;
  const double nominal = result.nominal->at(name);
  const double gain = is_maximised(name) ? *objective->value - nominal : nominal - *objective->value;
  const std::string beside = "the best found at nominal times is " + metric_text(plant, name, nominal);
  if (gain <= 1e-6 * std::max(1.0, std::abs(nominal))) return {{"Flexibility", "gains nothing", beside}};
  const std::string share = nominal > 0 ? fmt::format(", or {}%", number(100 * gain / nominal, 1)) : "";
  return {{"Flexibility",
           fmt::format("{} {} by {}{}", is_maximised(name) ? "raises" : "cuts", name, metric_text(plant, name, gain),
                       share),
           beside}};
}

Table nominal_table(const Plant& plant, const Result& result) {
  Table table{"Beside the nominal recipe", {{"Metric", false}, {"Nominal times"}, {"Chosen times"}, {"Change"}}};
  for (const auto& [name, nominal] : result.nominal.value_or(Metrics{})) {
    const auto chosen = result.schedule.metrics.find(name);
    if (chosen == result.schedule.metrics.end() || (chosen->second == 0 && nominal == 0)) continue;
    const double change = chosen->second - nominal;
    table.rows.push_back({{metric_heading(plant, name), number(nominal), number(chosen->second),
                           std::abs(change) < 1e-9 ? "" : (change > 0 ? "+" : "") + number(change)},
                          result.schedule.objective && result.schedule.objective->name == name});
  }
  return table;
}

}  // namespace batchwright::report
