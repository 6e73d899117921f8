// A move is safe when it ends where the batch is in no one's way, and safe moves are made at once. Only parking in a
// vessel that others also pass through is a choice. A choice is kept for good if, after the safe moves that it allows,
// no one is left parked; so any number of swaps through one tank take no backtracking.

#include "check/traffic.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace batchwright::checking {
namespace {

struct Gate {
  int firsts = 0;    ///< Stays of turn `first` that have yet to leave.
  int betweens = 0;  ///< Stays of turn `between` that have yet to leave, or to come.
  int parked = -1;   ///< The way that is passing through now.
};

struct Position {
  std::vector<int> at;  ///< By way: its stop.
  std::vector<Gate> gates;
};

class Traffic {
 public:
  explicit Traffic(std::vector<Way> ways) : ways_(std::move(ways)) {
    for (const Way& way : ways_) {
      for (const Stop& stop : way) {
        if (stop.turn != Stop::anytime) vessels_.push_back(stop.vessel);
      }
    }
    std::ranges::sort(vessels_);
    vessels_.erase(std::unique(vessels_.begin(), vessels_.end()), vessels_.end());
    position_ = {std::vector<int>(ways_.size()), std::vector<Gate>(vessels_.size())};
    for (Way& way : ways_) {
      if (way.back().turn != Stop::last) way.back().turn = Stop::anytime;
      for (Stop& stop : way) {
        if (stop.turn == Stop::anytime) continue;
        stop.vessel = static_cast<int>(std::ranges::lower_bound(vessels_, stop.vessel) - vessels_.begin());
        count(position_, stop, 1);
      }
    }
  }

  std::vector<Jam> jams() {
    std::vector<int> all(ways_.size());
    for (int way = 0; way < std::ssize(all); ++way) all[way] = way;
    make_safe_moves(position_, all);
    std::erase_if(all, [&](int way) { return arrived(position_, way); });
    std::vector<Jam> found;
    for (const auto& [root, group] : groups_of(all)) {
      steps_left_ = kMostSteps;
      dead_ends_.clear();
      if (!has_order(position_, group)) found.push_back({ring_in(group), steps_left_ >= 0});
    }
    return found;
  }

 private:
  static constexpr long long kMostSteps = 20'000'000;

  static void count(Position& position, const Stop& stop, int change) {
    if (stop.turn == Stop::first) position.gates[stop.vessel].firsts += change;
    if (stop.turn == Stop::between) position.gates[stop.vessel].betweens += change;
  }

  [[nodiscard]] bool arrived(const Position& position, int way) const {
    return position.at[way] + 1 == std::ssize(ways_[way]);
  }

  [[nodiscard]] bool can_step(const Position& position, int way) const {
    if (arrived(position, way)) return false;
    const Stop& next = ways_[way][position.at[way] + 1];
    if (next.turn == Stop::first || next.turn == Stop::anytime) return true;
    const Gate& gate = position.gates[next.vessel];
    return gate.firsts == 0 && (next.turn == Stop::last ? gate.betweens == 0 : gate.parked < 0);
  }

  /// One stop on (1) or back (-1). A way's first stop was entered by no move, so it is not parked there.
  void step(Position& position, int way, int direction) const {
    int& at = position.at[way];
    const auto park = [&](int who) {
      if (at > 0 && ways_[way][at].turn == Stop::between) position.gates[ways_[way][at].vessel].parked = who;
    };
    park(-1);
    count(position, ways_[way][std::min(at, at + direction)], -direction);
    at += direction;
    park(way);
  }

  [[nodiscard]] bool is_in_the_way(const Position& position, int way) const {
    const Stop& stop = ways_[way][position.at[way]];
    return stop.turn == Stop::between && position.gates[stop.vessel].betweens > 1;
  }

  void make_safe_moves(Position& position, const std::vector<int>& group) {
    for (bool moved = true; moved;) {
      moved = false;
      steps_left_ -= std::ssize(group);
      for (const int way : group) {
        int safe = position.at[way];
        while (can_step(position, way)) {
          step(position, way, 1);
          if (is_in_the_way(position, way)) continue;
          safe = position.at[way];
          moved = true;
        }
        while (position.at[way] > safe) step(position, way, -1);
      }
    }
  }

  Position after_parking(Position position, int way, const std::vector<int>& group) {
    steps_left_ -= std::ssize(position.at);
    step(position, way, 1);
    make_safe_moves(position, group);
    return position;
  }

  /// Makes one choice that cannot be wrong, if there is one.
  bool gain(Position& position, const std::vector<int>& group) {
    for (const int way : group) {
      if (steps_left_ < 0 || !can_step(position, way)) continue;
      Position next = after_parking(position, way, group);
      const auto newly_parked = [&](int other) {
        return next.at[other] != position.at[other] && is_in_the_way(next, other);
      };
      if (std::ranges::any_of(group, newly_parked)) continue;
      position = std::move(next);
      return true;
    }
    return false;
  }

  /// Leaves the position as far on as it gets without a real choice.
  bool has_order(Position& position, const std::vector<int>& group) {
    while (gain(position, group)) {
    }
    if (std::ranges::all_of(group, [&](int way) { return arrived(position, way); })) return true;
    if (!dead_ends_.insert(position.at).second) return false;
    return std::ranges::any_of(group, [&](int way) {
      if (steps_left_ < 0 || !can_step(position, way)) return false;
      Position next = after_parking(position, way, group);
      return has_order(next, group);
    });
  }

  [[nodiscard]] std::map<int, std::vector<int>> groups_of(const std::vector<int>& waiting) const {
    if (waiting.empty()) return {};
    std::vector<int> parent(vessels_.size());
    for (int vessel = 0; vessel < std::ssize(parent); ++vessel) parent[vessel] = vessel;
    const auto root = [&](int vessel) {
      while (parent[vessel] != vessel) vessel = parent[vessel] = parent[parent[vessel]];
      return vessel;
    };
    // A way that is still waiting has a vessel next.
    const auto next_vessel = [&](int way) { return ways_[way][position_.at[way] + 1].vessel; };
    for (const int way : waiting) {
      for (int at = position_.at[way]; at < std::ssize(ways_[way]); ++at) {
        if (ways_[way][at].turn != Stop::anytime) parent[root(ways_[way][at].vessel)] = root(next_vessel(way));
      }
    }
    std::map<int, std::vector<int>> groups;
    for (const int way : waiting) groups[root(next_vessel(way))].push_back(way);
    return groups;
  }

  /// Where the way gets stuck if it goes on alone, and the way that stops it there.
  std::pair<int, int> obstacle(int way, const std::vector<int>& group) {
    const int from = position_.at[way];
    while (can_step(position_, way)) step(position_, way, 1);
    const int vessel = ways_[way][position_.at[way] + 1].vessel;
    const Gate gate = position_.gates[vessel];
    const Stop::Turn turn = gate.firsts > 0 ? Stop::first : Stop::between;
    const auto needs_it = [&](int other) {
      return std::any_of(ways_[other].begin() + position_.at[other], ways_[other].end(),
                         [&](const Stop& stop) { return stop.turn == turn && stop.vessel == vessel; });
    };
    const int other = gate.parked >= 0 ? gate.parked : *std::ranges::find_if(group, needs_it);
    while (position_.at[way] > from) step(position_, way, -1);
    return {vessel, other};
  }

  /// With no safe move left, every way that has not arrived waits for another, so following them comes round.
  std::vector<Blocked> ring_in(const std::vector<int>& group) {
    std::vector<Blocked> chain;
    int way = *std::ranges::find_if(group, [&](int other) { return !arrived(position_, other); });
    while (std::ranges::find(chain, way, &Blocked::way) == chain.end()) {
      const auto [vessel, other] = obstacle(way, group);
      chain.push_back({way, vessels_[vessel]});
      way = other;
    }
    return {std::ranges::find(chain, way, &Blocked::way), chain.end()};
  }

  std::vector<Way> ways_;     ///< Their vessels are places in `vessels_`.
  std::vector<int> vessels_;  ///< Those that the ways use.
  Position position_;
  std::set<std::vector<int>> dead_ends_;
  long long steps_left_ = 0;
};

}  // namespace

std::vector<Jam> find_jams(const std::vector<Way>& ways) { return Traffic(ways).jams(); }

}  // namespace batchwright::checking
