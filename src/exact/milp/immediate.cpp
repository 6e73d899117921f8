// Immediate precedence (thesis, section 4.4.2): the stays in a vessel form a chain from its idle state back to it, and
// each link of the chain has its cleaning method.

#include <algorithm>
#include <map>

#include "exact/milp/precedences.hpp"

namespace batchwright::milp {
namespace {

/// Vessels that surely see the same batches in the same order, and so share one chain. Their stays match one to one.
using Line = std::vector<int>;

/// The unit that takes all the batches of this one, in order, and no others; kNone if there is none.
int next_in_line(const Frame& frame, int vessel) {
  const std::vector<Stay>& stays = frame.stays[vessel];
  int next = kNone;
  for (const Stay& stay : stays) {
    if (vessel >= frame.problem.units || !hands_on_in_order(frame.problem.stage_of(stay.task))) return kNone;
    const std::vector<Mode>& modes = frame.problem.stage_of(stay.task + 1).modes;
    if (modes.size() > 1 || (next != kNone && next != modes.front().unit)) return kNone;
    next = modes.front().unit;
  }
  return next != kNone && frame.stays[next].size() == stays.size() ? next : kNone;
}

std::vector<Line> lines_of(const Frame& frame) {
  const auto vessels = static_cast<int>(frame.stays.size());
  std::vector<int> next(vessels);
  std::vector<bool> fed(vessels);
  for (int vessel = 0; vessel < vessels; ++vessel) {
    next[vessel] = next_in_line(frame, vessel);
    if (next[vessel] != kNone) fed[next[vessel]] = true;
  }
  std::vector<Line> lines;
  for (int first = 0; first < vessels; ++first) {
    if (fed[first] || frame.stays[first].empty()) continue;
    Line& line = lines.emplace_back();
    for (int vessel = first; vessel != kNone; vessel = next[vessel]) line.push_back(vessel);
  }
  return lines;
}

class Chains {
 public:
  explicit Chains(Frame& frame) : frame_(frame), problem_(frame.problem), precedences_(frame) {}

  bool add(const Line& line, const std::function<bool()>& should_stop) {
    const std::vector<Stay>& stays = frame_.stays[line.front()];
    const auto idle = static_cast<int>(stays.size());
    std::vector<Sum> leaving(idle + 1);
    std::vector<Sum> entering(idle + 1);
    for (const int vessel : line) detours_[vessel] = least_detour(vessel);
    for (int one = 0; one < idle; ++one) {
      if (should_stop()) return false;
      for (int other = one + 1; other <= idle; ++other) {
        const Sum ahead = other == idle ? 0 : separate(line, one, other);
        for (const auto& [from, to] : {std::pair(one, other), std::pair(other, one)}) {
          if (!possible(line, from, to)) continue;
          const Sum link = add_link(line, from, to);
          leaving[from] += link;
          entering[to] += link;
          if (other == idle) continue;
          frame_.model.at_least(name({"in_order", label(line.front(), from, to)}), from == one ? ahead : 1 - ahead,
                                link);
        }
      }
    }
    const std::string& vessel = frame_.labels.vessels[line.front()];
    frame_.model.at_least(name({"one_chain", vessel}), 1, leaving[idle]);
    for (int at = 0; at < idle; ++at) {
      const std::string& task = frame_.labels.tasks[stays[at].task];
      frame_.model.equal(name({"one_after", vessel, task}), leaving[at], stays[at].present);
      frame_.model.equal(name({"one_before", vessel, task}), entering[at], stays[at].present);
    }
    if (std::ranges::any_of(stays, [](const Stay& stay) { return stay.present.is(1); })) {
      frame_.model.at_least(name({"used", vessel}), leaving[idle], 1);
    }
    for (const int member : line) {
      if (member < problem_.units) frame_.add_workload(member, idle_ticks_[member]);
    }
    return true;
  }

  /// With `cleaning: per_batch`, the cleanings ahead of a batch have one method, and so have the final ones.
  void bind_methods() {
    std::map<int, std::map<int, Sum>> chosen;  // By batch, then method.
    for (const auto& [use, taken] : uses_) {
      const auto [task, vessel, method] = use;
      const int batch = task == kNone ? kNone : problem_.tasks[task].batch;
      const auto [entry, added] = chosen[batch].try_emplace(method);
      const std::string& method_label = frame_.labels.methods[method];
      if (added) entry->second = frame_.model.binary(name({"method", batch_label(batch), method_label}));
      frame_.model.at_least(name({"by_method", frame_.labels.vessels[vessel],
                                  task == kNone ? "idle" : frame_.labels.tasks[task], method_label}),
                            entry->second, taken);
    }
    for (const auto& [batch, methods] : chosen) {
      Sum count;
      for (const auto& [method, binary] : methods) count += binary;
      frame_.model.at_least(name({"one_method", batch_label(batch)}), 1, count);
    }
  }

 private:
  /// By the methods on offer.
  using Choices = std::map<std::vector<int>, std::vector<Sum>>;

  /// Null for the idle state, which has the index after the last stay.
  [[nodiscard]] const Stay* stay(int vessel, int index) const {
    return index < std::ssize(frame_.stays[vessel]) ? &frame_.stays[vessel][index] : nullptr;
  }

  [[nodiscard]] std::string batch_label(int batch) const {
    return batch == kNone ? "idle" : frame_.labels.batches[batch];
  }

  [[nodiscard]] std::string label(int vessel, int from, int to) const {
    const auto end = [&](const Stay* one) { return one == nullptr ? "idle" : frame_.labels.tasks[one->task]; };
    return name({frame_.labels.vessels[vessel], end(stay(vessel, from)), end(stay(vessel, to))});
  }

  [[nodiscard]] std::pair<int, int> products(int vessel, int from, int to) const {
    const Stay* first = stay(vessel, from);
    const Stay* second = stay(vessel, to);
    return {first == nullptr ? problem_.vessels[vessel].last_product : frame_.product_of(*first),
            second == nullptr ? problem_.idle() : frame_.product_of(*second)};
  }

  [[nodiscard]] bool possible(const Line& line, int from, int to) const {
    return std::ranges::all_of(line, [&](int vessel) {
      const auto [before, after] = products(vessel, from, to);
      if (problem_.succession(vessel, before, after).forbidden) return false;
      const Stay* first = stay(vessel, from);
      const Stay* second = stay(vessel, to);
      if (first == nullptr || second == nullptr) return true;
      if (frame_.in_file(*first, *second)) return frame_.batch_of(*second) == frame_.batch_of(*first) + 1;
      return !frame_.surely_ahead(*second, *first);
    });
  }

  /// The least time between two stays that have another between them.
  [[nodiscard]] Tick least_detour(int vessel) const {
    const std::vector<Stay>& stays = frame_.stays[vessel];
    Tick cleaning = frame_.horizon;
    for (const Stay& one : stays) {
      for (const Stay& other : stays) {
        if (&one == &other) continue;
        cleaning =
            std::min(cleaning, quickest_cleaning(problem_, vessel, frame_.product_of(one), frame_.product_of(other)));
      }
    }
    return 2 * cleaning + std::ranges::min_element(stays, {}, &Stay::length)->length;
  }

  /// Between two stays in this order, with or without others between them.
  [[nodiscard]] Tick least_gap(int vessel, int from, int to) const {
    const auto [before, after] = products(vessel, from, to);
    return std::min(quickest_cleaning(problem_, vessel, before, after), detours_.at(vessel));
  }

  /// The chain implies an order for every pair, but a solver does far better when it can branch on that order.
  Sum separate(const Line& line, int one, int other) {
    Sum ahead = precedences_.ahead(*stay(line.front(), one), *stay(line.front(), other));
    for (const int vessel : line) {
      precedences_.separate(*stay(vessel, one), *stay(vessel, other), ahead, least_gap(vessel, one, other),
                            least_gap(vessel, other, one));
    }
    return ahead;
  }

  Sum add_link(const Line& line, int from, int to) {
    Sum link = frame_.model.binary(name({"next", label(line.front(), from, to)}));
    Choices shared;
    for (const int vessel : line) {
      const Stay* first = stay(vessel, from);
      const Stay* second = stay(vessel, to);
      const std::string pair = label(vessel, from, to);
      const auto [before, after] = products(vessel, from, to);
      const Succession succession = problem_.succession(vessel, before, after);
      const std::vector<Sum> taken = choose_cleaning(succession, link, pair, shared);
      // The time that is lost whatever the cleaning.
      const Tick lost = first == nullptr    ? frame_.head(*second)
                        : second == nullptr ? frame_.tail(*first)
                                            : least_gap(vessel, from, to);
      Sum cleaning;
      Sum beyond;
      for (int choice = 0; choice < std::ssize(taken); ++choice) {
        const CleaningOption& option = problem_.cleaning_options[succession.first + choice];
        const int ahead_of = second == nullptr ? kNone : second->task;
        cleaning += lasting(taken[choice], option.time);
        beyond += lasting(taken[choice], std::max<Tick>(0, option.time - lost));
        frame_.add_cleaning(taken[choice], {vessel, before, after, succession.first + choice, 0, ahead_of}, first);
        if (binds(option)) uses_[{ahead_of, vessel, option.method}] += taken[choice];
      }
      idle_ticks_[vessel] += lasting(link, lost) + beyond;
      if (first == nullptr) {
        frame_.clean_first(pair, *second, link, cleaning);
      } else if (second == nullptr) {
        frame_.clean_last(pair, *first, link, cleaning);
      } else if (!beyond.is(0)) {
        frame_.clean_between(pair, *first, *second, link, cleaning);
      }
    }
    return link;
  }

  [[nodiscard]] bool binds(const CleaningOption& option) const {
    return problem_.cleaning_per_batch && option.method != kNone && problem_.methods.size() > 1;
  }

  /// A binary for each option. Where one method must serve the whole line, its vessels share them.
  std::vector<Sum> choose_cleaning(Succession succession, const Sum& link, const std::string& pair, Choices& shared) {
    const auto options = problem_.options(succession);
    if (options.empty()) return {};
    if (options.size() == 1 && !succession.skippable) return {link};
    std::vector<int> methods;
    for (const CleaningOption& option : options) methods.push_back(option.method);
    const bool shares = !succession.skippable &&
                        std::ranges::all_of(options, [&](const CleaningOption& option) { return binds(option); });
    if (shares && shared.contains(methods)) return shared[methods];

    std::vector<Sum> taken;
    Sum count;
    for (const int method : methods) {
      count += taken.emplace_back(frame_.model.binary(
          method == kNone ? name({"clean", pair}) : name({"clean_by", frame_.labels.methods[method], pair})));
    }
    if (succession.skippable) {
      frame_.model.at_least(name({"one_cleaning", pair}), link, count);
    } else {
      frame_.model.equal(name({"one_cleaning", pair}), count, link);
    }
    if (shares) shared[methods] = taken;
    return taken;
  }

  Frame& frame_;
  const Problem& problem_;
  Precedences precedences_;
  std::map<int, Tick> detours_;                    // By vessel.
  std::map<int, Sum> idle_ticks_;                  // By vessel: the least time that it holds no batch.
  std::map<std::tuple<int, int, int>, Sum> uses_;  // By the task that follows, the vessel and the method.
};

}  // namespace

bool add_immediate_precedence(Frame& frame, const std::function<bool()>& should_stop) {
  Chains chains(frame);
  for (const Line& line : lines_of(frame)) {
    if (!chains.add(line, should_stop)) return false;
  }
  chains.bind_methods();
  frame.rule_out_deadlocks();
  return true;
}

}  // namespace batchwright::milp
