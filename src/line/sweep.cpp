#include "line/sweep.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "line/dominance.hpp"

namespace batchwright::line {
namespace {

// A layer is sifted whenever it has so many times the beam's width.
constexpr std::size_t kOverfill = 3;

struct Link {
  int parent = kNone;  // In the trail.
  const Move* move = nullptr;
};

struct Tip {
  int node = 0;
  double score = 0;
  Link link;
};

// The paths of one length. A head and a tail count for one each, and a whole batch for two.
struct Layer {
  std::vector<Tip> tips;
  std::vector<double> labels;
  double cutoff = Board::kInfinity;  // Paths with this score have been dropped for want of room.

  void clear() {
    tips.clear();
    labels.clear();
    cutoff = Board::kInfinity;
  }
};

class Sweep {
 public:
  Sweep(const Model& model, const std::vector<Screen>& screens, Beam beam, Budget& budget, const Arrival& arrive)
      : model_(model), screens_(screens), beam_(beam), budget_(budget), arrive_(arrive), next_(label_size(model), 0) {}

  bool run() {
    layers_[0].tips.emplace_back();
    layers_[0].labels = next_;
    const auto has_paths = [](const Layer& layer) { return !layer.tips.empty(); };
    for (length_ = 0; !must_stop() && std::ranges::any_of(layers_, has_paths); ++length_) {
      Layer& layer = layers_[length_ % layers_.size()];
      sift(layer);
      for (std::size_t index = 0; index < layer.tips.size() && !must_stop(); ++index) {
        extend(layer.tips[index], label_in(layer, index));
      }
      layer.clear();
    }
    return whole_ && !budget_.spent();
  }

 private:
  [[nodiscard]] bool must_stop() const { return budget_.spent() || (beam_.give_up && !whole_); }

  [[nodiscard]] Label label_in(const Layer& layer, std::size_t index) const {
    return Label(layer.labels).subspan(index * next_.size(), next_.size());
  }

  void extend(const Tip& tip, Label label) {
    const int counts = tip.node / static_cast<int>(model_.situations.size());
    const Situation& situation = model_.situations[tip.node % model_.situations.size()];
    const Link from{static_cast<int>(trail_.size())};
    trail_.push_back(tip.link);
    for (const Move& move : situation.moves) {
      if (!model_.allows(counts, move)) continue;
      apply(move, label);
      if (move.leg == Leg::finish) {
        finish(counts, {from.parent, &move});
        continue;
      }
      const int counts_after = model_.counts_after(counts, move);
      if (meets_dates(move, label, counts_after)) offer(model_.node(counts_after, move.target), {from.parent, &move});
    }
    budget_.spend(std::ssize(situation.moves) * (4 + 2 * std::ssize(screens_)));
  }

  void apply(const Move& move, Label label) {
    std::fill_n(next_.begin(), model_.most_clocks, 0);
    for (const Arc& arc : move.arcs) next_[arc.to] = std::max(next_[arc.to], label[arc.from] + arc.lag);
    if (model_.concerns.tardiness) next_.back() = label.back();
    for (std::size_t index = 0; index < move.tallies.size(); ++index) {
      next_[model_.most_clocks + index] = label[model_.most_clocks + index] + move.tallies[index];
    }
  }

  // Batches of one kind never pass each other, so the last of them completes their order.
  bool meets_dates(const Move& move, Label label, int counts) {
    if (move.completion.empty()) return true;
    Tick end = 0;
    for (const Arc& arc : move.completion) end = std::max(end, static_cast<Tick>(label[arc.from] + arc.lag));
    const Kind& kind = model_.kinds[move.kind];
    if (end > kind.due && kind.made(counts) == kind.most) {
      next_.back() += kind.weight * model_.problem->clock.time(end - kind.due);
    }
    return end <= kind.deadline;
  }

  void offer(int node, Link link) {
    Layer& layer = layers_[(length_ + (link.move->leg == Leg::whole ? 2 : 1)) % layers_.size()];
    const int clocks = model_.situations[link.move->target].clocks;
    double score = -Board::kInfinity;
    for (const Screen& screen : screens_) {
      score = std::max(score, screen.score(screen.outlook->bounds(node, clocks, next_)));
      if (score >= layer.cutoff) return;
    }
    layer.tips.push_back({node, score, link});
    layer.labels.insert(layer.labels.end(), next_.begin(), next_.end());
    if (layer.tips.size() >= kOverfill * beam_.width) sift(layer);
  }

  void finish(int counts, Link link) {
    const auto makespan = static_cast<Tick>(next_[0]);
    if (makespan > model_.problem->horizon && !beam_.past_horizon) return;
    if (counts != production_of_) production_ = model_.production(production_of_ = counts);
    Totals totals = production_;
    totals.makespan = model_.problem->clock.time(makespan);
    if (model_.concerns.tardiness) totals.tardiness = next_.back();
    for (std::size_t index = 0; index < model_.concerns.tallies.size(); ++index) {
      const Tally& tally = model_.concerns.tallies[index];
      totals.burden[tally.entry] = production_.burden[tally.entry] + next_[model_.most_clocks + index] / tally.quanta;
    }
    budget_.spend(50);
    arrive_(totals, [this, &link] {
      Path path;
      for (Link at = link; at.move != nullptr; at = trail_[at.parent]) path.push_back(at.move);
      std::ranges::reverse(path);
      return path;
    });
  }

  // Leaves the layer's undominated paths in `kept_`.
  void drop_dominated(const Layer& layer) {
    keys_.clear();
    for (std::size_t index = 0; index < layer.tips.size(); ++index) {
      keys_.push_back(static_cast<std::uint64_t>(layer.tips[index].node) << 32 | index);
    }
    std::ranges::sort(keys_);
    kept_.clear();
    for (std::size_t index = 0; index < keys_.size() && budget_.spend(10);) {
      const std::size_t first = kept_.size();
      for (const std::uint64_t node = keys_[index] >> 32; index < keys_.size() && keys_[index] >> 32 == node; ++index) {
        kept_.push_back(static_cast<int>(keys_[index] & 0xffffffff));
      }
      const int columns = static_cast<int>(next_.size());
      kept_.resize(first + filter_.filter(layer.labels.data(), columns, std::span(kept_).subspan(first), budget_));
    }
  }

  void sift(Layer& layer) {
    drop_dominated(layer);
    if (kept_.size() > beam_.width) {
      whole_ = false;
      const auto rank = [&](int index) { return std::pair(layer.tips[index].score, index); };
      std::ranges::nth_element(kept_, kept_.begin() + static_cast<std::ptrdiff_t>(beam_.width), {}, rank);
      layer.cutoff = layer.tips[kept_[beam_.width]].score;
      kept_.resize(beam_.width);
    }
    std::ranges::sort(kept_);
    for (std::size_t place = 0; place < kept_.size(); ++place) {
      if (kept_[place] == static_cast<int>(place)) continue;
      layer.tips[place] = layer.tips[kept_[place]];
      std::ranges::copy(label_in(layer, kept_[place]), &layer.labels[place * next_.size()]);
    }
    layer.tips.resize(kept_.size());
    layer.labels.resize(kept_.size() * next_.size());
  }

  const Model& model_;
  const std::vector<Screen>& screens_;
  const Beam beam_;
  Budget& budget_;
  const Arrival& arrive_;

  std::array<Layer, 3> layers_;
  std::size_t length_ = 0;
  std::vector<Link> trail_;
  std::vector<double> next_;  // The label after the move at hand.
  bool whole_ = true;
  Totals production_;
  int production_of_ = kNone;
  DominanceFilter filter_;
  std::vector<std::uint64_t> keys_;
  std::vector<int> kept_;
};

}  // namespace

std::size_t widest_beam(const Model& model, std::int64_t bytes) {
  const std::size_t tip = sizeof(Tip) + sizeof(double) * label_size(model);
  const std::size_t lengths = (model.layout.siding == kNone ? 1 : 2) * model.problem->batches.size() + 1;
  // Three layers and the trail, in vectors that may be half empty. The tables of bounds get as much again.
  const std::size_t per_path = 2 * (3 * kOverfill * tip + lengths * sizeof(Link));
  return std::clamp<std::size_t>(static_cast<std::size_t>(bytes) / 2 / per_path, 1, 100'000);
}

bool sweep(const Model& model, const std::vector<Screen>& screens, Beam beam, Budget& budget, const Arrival& arrive) {
  return Sweep(model, screens, beam, budget, arrive).run();
}

}  // namespace batchwright::line
