#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "problem/compile_steps.hpp"

namespace batchwright {
namespace {

constexpr double kUnlisted = std::numeric_limits<double>::quiet_NaN();

/// Builds the table for the vessels that one set of changeover entries applies to.
class TableBuilder {
 public:
  TableBuilder(const Source& source, Problem& problem, const std::vector<int>& rules)
      : source_(source), problem_(problem) {
    classify(rules);
    forbidden_.resize(cells());
    for (const int rule : rules) {
      const Changeover& entry = source.plant.changeovers[rule];
      entries_.push_back({&entry, rule, method_of(entry), grid(entry.time), grid(entry.cost), grid(entry.impact)});
      for (const auto& [from, to] : entry.forbidden) forbidden_[cell(class_named(from), class_named(to))] = true;
      periodic_ = periodic_ || entry.every;
    }
  }

  ChangeoverTable build() && {
    table_.between.reserve(cells());
    for (int from = 0; from < table_.classes; ++from) {
      table_.repeat.push_back(from == kIdleClass ? Succession{} : succession(from, from, true));
      for (int to = 0; to < table_.classes; ++to) table_.between.push_back(succession(from, to, false));
    }
    return std::move(table_);
  }

 private:
  static constexpr int kUnnamedClass = 0;
  static constexpr int kIdleClass = 1;

  /// A matrix by class is empty where the entry gives a number.
  struct Entry {
    const Changeover* changeover;
    int rule;
    int method;
    std::vector<double> time;
    std::vector<double> cost;
    std::vector<double> impact;
  };

  [[nodiscard]] std::size_t cells() const { return cell(table_.classes, 0); }
  [[nodiscard]] std::size_t cell(int from, int to) const {
    return static_cast<std::size_t>(from) * table_.classes + to;
  }
  [[nodiscard]] int class_named(const std::string& name) const { return table_.class_of[source_.products.at(name)]; }

  void classify(const std::vector<int>& rules) {
    table_.class_of.assign(source_.products.size(), kUnnamedClass);
    table_.class_of.back() = kIdleClass;
    table_.classes = 2;
    const auto mention = [&](const std::string& name) {
      int& own = table_.class_of[source_.products.at(name)];
      if (own == kUnnamedClass) own = table_.classes++;
    };
    for (const int rule : rules) {
      const Changeover& entry = source_.plant.changeovers[rule];
      for (const auto& [from, to] : entry.forbidden) {
        mention(from);
        mention(to);
      }
      for (const PairValues* values : {&entry.time, &entry.cost, &entry.impact}) {
        if (!std::holds_alternative<PairMatrix>(*values)) continue;
        for (const auto& [from, row] : std::get<PairMatrix>(*values)) {
          mention(from);
          for (const auto& [to, value] : row) mention(to);
        }
      }
    }
  }

  int method_of(const Changeover& entry) {
    if (!entry.method) return kNone;
    auto& methods = problem_.methods;
    return static_cast<int>(std::find(methods.begin(), methods.end(), *entry.method) - methods.begin());
  }

  [[nodiscard]] std::vector<double> grid(const PairValues& values) const {
    if (!std::holds_alternative<PairMatrix>(values)) return {};
    std::vector<double> laid_out(cells(), kUnlisted);
    for (const auto& [from, row] : std::get<PairMatrix>(values)) {
      const int own = class_named(from);
      for (const auto& [to, value] : row) laid_out[cell(own, class_named(to))] = value;
    }
    return laid_out;
  }

  /// Adds the entry's cleaning to `found_`, in place of an earlier one of its method.
  void offer(const Entry& entry, double time, std::size_t at) {
    const auto amount = [at](const PairValues& values, const std::vector<double>& listed) {
      if (listed.empty()) return std::get<double>(values);
      return std::isnan(listed[at]) ? 0 : listed[at];
    };
    const Changeover& changeover = *entry.changeover;
    std::erase_if(found_, [&](const auto& earlier) { return earlier.first.method == entry.method; });
    found_.emplace_back(CleaningOption{problem_.clock.ticks(time), 0, static_cast<std::int16_t>(entry.method),
                                       static_cast<std::int16_t>(entry.rule)},
                        source_.burden(amount(changeover.cost, entry.cost), amount(changeover.impact, entry.impact),
                                       changeover.uses, time));
  }

  Succession succession(int from, int to, bool same_product) {
    const std::size_t at = cell(from, to);
    if (forbidden_[at]) return {.skippable = false, .forbidden = true};
    const bool idle = from == kIdleClass || to == kIdleClass;
    found_.clear();
    for (const Entry& entry : entries_) {
      if (!entry.time.empty()) {
        if (!std::isnan(entry.time[at])) offer(entry, entry.time[at], at);
      } else if (!same_product && !idle) {
        offer(entry, std::get<double>(entry.changeover->time), at);
      }
    }
    const bool skippable = found_.empty() || std::any_of(found_.begin(), found_.end(), [&](const auto& cleaning) {
                             return cleaning.first.time == 0 && cleaning.second == Burden{} &&
                                    source_.plant.changeovers[cleaning.first.rule].uses.empty();
                           });
    if (found_.empty() && !idle) {
      for (const Entry& entry : entries_) {
        if (entry.changeover->every && entry.time.empty()) offer(entry, std::get<double>(entry.changeover->time), at);
      }
    }
    return store(skippable);
  }

  Succession store(bool skippable) {
    Succession stored{.first = static_cast<int>(problem_.cleaning_options.size()), .skippable = skippable};
    for (auto [option, burden] : found_) {
      // A cleaning that may be skipped is worth doing only to restart a count, or if it pays.
      const bool pays = *std::min_element(burden.entries.begin(), burden.entries.end()) < 0;
      if (skippable && !periodic_ && !pays) continue;
      if (burden != Burden{}) {
        if (burden != problem_.cleaning_burdens.back()) problem_.cleaning_burdens.push_back(burden);
        option.burden = static_cast<int>(problem_.cleaning_burdens.size()) - 1;
      }
      problem_.cleaning_options.push_back(option);
      ++stored.count;
    }
    return stored;
  }

  const Source& source_;
  Problem& problem_;
  ChangeoverTable table_;
  std::vector<Entry> entries_;
  std::vector<bool> forbidden_;
  bool periodic_ = false;
  std::vector<std::pair<CleaningOption, Burden>> found_;
};

}  // namespace

void compile_changeovers(const Source& source, Problem& problem) {
  problem.cleaning_burdens.emplace_back();
  std::vector<std::vector<int>> rules_of(problem.vessels.size());
  for (int rule = 0; const Changeover& entry : source.plant.changeovers) {
    problem.cleaning_needs.push_back(source.needs(entry.needs));
    if (entry.method && std::count(problem.methods.begin(), problem.methods.end(), *entry.method) == 0) {
      problem.methods.push_back(*entry.method);
    }
    const auto apply = [&](int vessel) {
      rules_of[vessel].push_back(rule);
      int& every = problem.vessels[vessel].clean_every;
      if (entry.every && (every == 0 || *entry.every < every)) every = *entry.every;
    };
    if (entry.units) {
      for (const std::string& name : *entry.units) apply(source.vessels.at(name));
    } else {
      for (int unit = 0; unit < problem.units; ++unit) apply(unit);
    }
    ++rule;
  }

  std::map<std::vector<int>, int> table_for;
  for (std::size_t vessel = 0; vessel < rules_of.size(); ++vessel) {
    if (rules_of[vessel].empty()) continue;
    const auto [known, is_new] = table_for.emplace(rules_of[vessel], static_cast<int>(problem.tables.size()));
    if (is_new) problem.tables.push_back(TableBuilder(source, problem, rules_of[vessel]).build());
    problem.vessels[vessel].changeovers = known->second;
  }
}

}  // namespace batchwright
