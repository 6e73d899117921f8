#include "line/situations.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <limits>
#include <map>
#include <span>

namespace batchwright::line {
namespace {

constexpr double kAbsent = -std::numeric_limits<double>::infinity();
// Numbers compared or copied: laying out takes some tens of milliseconds at most.
constexpr std::int64_t kMostWork = 20'000'000;

struct State {
  std::vector<int> last;  // By unit: the product that it held last; kNone while it is unused.
  int parked = kNone;     // The kind in the siding.
  int method = kNone;     // That of the parked batch's cleanings.
  bool passed = false;    // Parking a batch that none passes would repeat a whole move.
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied comparison with 0 for a null pointer.
  auto operator<=>(const State&) const = default;
};

// A block of the latest batch of a product to have reached it. Time 0 has no product.
using ClockName = std::pair<int, int>;

// One choice of cleanings: the tallies, and then the least lag from each clock to each block.
struct Choice {
  std::vector<double> values;
  std::vector<int> options;
};

// A unit that is to be cleaned, and how long before the start of which block.
struct Visit {
  int unit = 0;
  int block = 0;
  Tick ahead = 0;
};

bool no_worse(const Choice& one, const Choice& other) {
  return std::ranges::equal(one.values, other.values, std::less_equal{});
}

void keep_if_undominated(std::vector<Choice>& choices, Choice choice) {
  if (std::ranges::any_of(choices, [&](const Choice& kept) { return no_worse(kept, choice); })) return;
  std::erase_if(choices, [&](const Choice& kept) { return no_worse(choice, kept); });
  choices.push_back(std::move(choice));
}

class Explorer {
 public:
  explicit Explorer(Model& model) : model_(model), problem_(*model.problem), siding_(model.layout.siding) {}

  bool explore(int most) {
    index_of({.last = std::vector<int>(problem_.units, kNone)});
    while (model_.situations.size() < states_.size()) {
      if (std::ssize(states_) > most) return false;
      state_ = states_[model_.situations.size()];
      clocks_ = clocks_of(state_);
      model_.situations.push_back({static_cast<int>(clocks_.size()), state_.parked != kNone});
      add_moves();
      if (work_ > kMostWork) return false;
    }
    return true;
  }

 private:
  int index_of(const State& state) {
    const auto [entry, is_new] = indices_.emplace(state, states_.size());
    if (is_new) states_.push_back(state);
    return entry->second;
  }

  [[nodiscard]] const Step& last_step(const State& state, int unit) const {
    const Route& route = model_.layout.routes[state.last[unit]];
    return route.steps[route.step_on[unit]];
  }

  [[nodiscard]] ClockName clock_of(const State& state, int unit) const {
    if (state.last[unit] == kNone) return {kNone, 0};
    const Step& step = last_step(state, unit);
    return {state.last[unit], unit == siding_ && state.parked != kNone ? step.block : step.end_block};
  }

  [[nodiscard]] std::vector<ClockName> clocks_of(const State& state) const {
    std::vector<ClockName> clocks{{kNone, 0}};
    for (int unit = 0; unit < problem_.units; ++unit) clocks.push_back(clock_of(state, unit));
    std::ranges::sort(clocks);
    clocks.erase(std::unique(clocks.begin(), clocks.end()), clocks.end());
    return clocks;
  }

  [[nodiscard]] int place_of(const ClockName& clock) const {
    return static_cast<int>(std::ranges::lower_bound(clocks_, clock) - clocks_.begin());
  }

  [[nodiscard]] std::span<double> lags_to(Choice& choice, int block) const {
    return std::span(choice.values).subspan(model_.concerns.tallies.size() + block * clocks_.size(), clocks_.size());
  }

  // kNone stands for any method.
  [[nodiscard]] std::vector<int> methods() const {
    if (!problem_.cleaning_per_batch || problem_.methods.size() < 2) return {kNone};
    std::vector<int> all(problem_.methods.size());
    for (std::size_t method = 0; method < all.size(); ++method) all[method] = static_cast<int>(method);
    return all;
  }

  void add_moves() {
    for (int kind = 0; kind < std::ssize(model_.kinds) && work_ <= kMostWork; ++kind) {
      const bool through_siding = siding_ != kNone && model_.layout.routes[model_.kinds[kind].product].uses(siding_);
      if (through_siding && state_.parked != kNone) continue;
      add_leg(Leg::whole, kind, methods());
      if (!through_siding) continue;
      for (const int method : methods()) add_leg(Leg::head, kind, {method});
    }
    if (state_.parked == kNone) add_finish();
    if (state_.passed) add_leg(Leg::tail, state_.parked, {state_.method});
  }

  [[nodiscard]] Choice with_cleaning(Choice choice, const Visit& visit, int option) const {
    const bool unused = state_.last[visit.unit] == kNone;
    Tick lag = visit.ahead + (unused ? problem_.vessels[visit.unit].available_from : last_step(state_, visit.unit).end);
    if (option != kNone) {
      const CleaningOption& cleaning = problem_.cleaning_options[option];
      lag += cleaning.time;
      for (std::size_t index = 0; index < model_.concerns.tallies.size(); ++index) {
        const Tally& tally = model_.concerns.tallies[index];
        choice.values[index] += std::round(problem_.cleaning_burdens[cleaning.burden][tally.entry] * tally.quanta);
      }
    }
    double& least = lags_to(choice, visit.block)[place_of(clock_of(state_, visit.unit))];
    if (model_.concerns.time) least = std::max(least, static_cast<double>(lag));
    choice.options.push_back(option);
    return choice;
  }

  [[nodiscard]] std::vector<int> options_for(int unit, int product, int method) const {
    const int held = state_.last[unit] == kNone ? problem_.vessels[unit].last_product : state_.last[unit];
    const Succession succession = problem_.succession(unit, held, product);
    std::vector<int> options;
    if (succession.forbidden) return options;
    if (succession.skippable) options.push_back(kNone);
    for (int option = succession.first; option < succession.first + succession.count; ++option) {
      const int named = problem_.cleaning_options[option].method;
      if (method == kNone || named == kNone || named == method) options.push_back(option);
    }
    return options;
  }

  // The undominated ways to clean the units for a product, taken unit by unit so that they stay few.
  std::vector<Choice> choices_for(const std::vector<Visit>& visits, int product, int blocks,
                                  const std::vector<int>& methods) {
    Choice none{std::vector<double>(model_.concerns.tallies.size(), 0)};
    none.values.resize(none.values.size() + blocks * clocks_.size(), kAbsent);
    std::vector<Choice> all;
    for (const int method : methods) {
      std::vector<Choice> choices{none};
      for (const Visit& visit : visits) {
        std::vector<Choice> longer;
        for (const int option : options_for(visit.unit, product, method)) {
          for (const Choice& choice : choices) {
            work_ += 100 + std::ssize(none.values) + 4 * std::ssize(longer);
            if (work_ > kMostWork) return {};
            keep_if_undominated(longer, with_cleaning(choice, visit, option));
          }
        }
        choices = std::move(longer);
      }
      for (Choice& choice : choices) keep_if_undominated(all, std::move(choice));
    }
    return all;
  }

  static void add_arcs(std::vector<Arc>& arcs, int to, std::span<const double> lags, Tick more = 0) {
    for (int from = 0; from < std::ssize(lags); ++from) {
      if (lags[from] != kAbsent) arcs.push_back({to, from, lags[from] + static_cast<double>(more)});
    }
  }

  Move& new_move(Leg leg, int kind, int target, const Choice& choice) {
    const auto tallies = std::span(choice.values).first(model_.concerns.tallies.size());
    return model_.situations.back().moves.emplace_back(
        Move{leg, kind, target, {{0, 0, 0}}, {}, {tallies.begin(), tallies.end()}, choice.options});
  }

  void add_finish() {
    std::vector<Visit> visits;
    for (int unit = 0; unit < problem_.units; ++unit) {
      if (state_.last[unit] != kNone) visits.push_back({unit, 0, 0});
    }
    for (Choice& choice : choices_for(visits, problem_.idle(), 1, methods())) {
      add_arcs(new_move(Leg::finish, kNone, kNone, choice).arcs, 0, lags_to(choice, 0));
    }
  }

  // Each block follows the one before it, and holds that one back if its wait is limited.
  void tie_blocks(Choice& choice, const Route& route, int first, int last) const {
    const auto tie = [&](int from, int to, Tick lag) {
      const std::span<double> lags = lags_to(choice, to);
      std::ranges::transform(lags, lags_to(choice, from), lags.begin(),
                             [lag](double own, double tied) { return std::max(own, tied + static_cast<double>(lag)); });
    };
    for (int block = first; block < last; ++block) tie(block, block + 1, route.gaps[block].least);
    for (int block = last - 1; block >= first; --block) {
      if (route.gaps[block].most != kNever) tie(block + 1, block, -route.gaps[block].most);
    }
  }

  [[nodiscard]] State state_after(Leg leg, int kind, std::span<const Step> steps, int method) const {
    State next{.last = state_.last};
    if (leg == Leg::head) next.parked = kind, next.method = method;
    if (leg == Leg::whole && state_.parked != kNone) next = state_, next.passed = true;
    for (const Step& step : steps) next.last[step.unit] = model_.kinds[kind].product;
    return next;
  }

  void add_leg(Leg leg, int kind_index, const std::vector<int>& methods) {
    const Kind& kind = model_.kinds[kind_index];
    const Route& route = model_.layout.routes[kind.product];
    const std::span<const Step> steps = steps_of(model_.layout, kind.product, leg);
    const int first = steps.front().block;
    const int last = steps.back().block;
    std::vector<Visit> visits;
    for (const Step& step : steps) visits.push_back({step.unit, step.block, -step.start});

    const State next = state_after(leg, kind_index, steps, methods.front());
    const std::vector<ClockName> next_clocks = clocks_of(next);
    for (Choice& choice : choices_for(visits, kind.product, route.blocks(), methods)) {
      const Tick earliest = leg == Leg::tail ? route.gaps[first - 1].least : kind.release;
      if (model_.concerns.time && (leg == Leg::tail || earliest > 0)) {
        double& least = lags_to(choice, first)[leg == Leg::tail ? place_of({kind.product, first - 1}) : 0];
        least = std::max(least, static_cast<double>(earliest));
      }
      tie_blocks(choice, route, first, last);

      Move& move = new_move(leg, kind_index, index_of(next), choice);
      for (int to = 1; to < std::ssize(next_clocks); ++to) {
        const auto [product, block] = next_clocks[to];
        if (product == kind.product && block >= first && block <= last) {
          add_arcs(move.arcs, to, lags_to(choice, block));
        } else {
          move.arcs.push_back({to, place_of(next_clocks[to]), 0});
        }
      }
      if (leg != Leg::head && (kind.due != kNever || kind.deadline != kNever)) {
        add_arcs(move.completion, 0, lags_to(choice, last), steps.back().end);
      }
      // Rounding the clocks up takes the cube of their number for each move, some tens of times over.
      work_ += std::ssize(move.arcs) * std::ssize(next_clocks) * 8;
    }
  }

  Model& model_;
  const Problem& problem_;
  const int siding_;
  std::map<State, int> indices_;
  std::vector<State> states_;
  State state_;  // The one whose moves are being found.
  std::vector<ClockName> clocks_;
  std::int64_t work_ = 0;
};

}  // namespace

bool lay_out_situations(Model& model, int most) { return Explorer(model).explore(most); }

}  // namespace batchwright::line
