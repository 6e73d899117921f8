#include "line/trace.hpp"

#include <algorithm>
#include <utility>

#include "line/parallel.hpp"
#include "line/sketch.hpp"
#include "line/strips.hpp"

namespace batchwright {
namespace line {
namespace {

constexpr int kDivesPerRound = 32;  // On each thread.
constexpr std::size_t kFirstStrips = 8;

/// The threads work in rounds, and their finds are merged in a fixed order, so that timing has no say in the result.
class Tracer {
 public:
  Tracer(std::shared_ptr<const Model> model, const Tradeoff& tradeoff, Archive& archive, const Board& board,
         const Trace& trace)
      : model_(std::move(model)), tradeoff_(tradeoff), archive_(archive), trace_(trace) {
    const Budget share(board, {trace.limits.work, trace.limits.bytes / trace.threads});
    collectors_.assign(trace.threads, {&tradeoff, share});
    // Passing multiplies the situations and seldom pays, so the sketch does without.
    if (model_->layout.siding != kNone) light_model_ = model_of(*model_->problem, tradeoff.together(), false);
    if (!light_model_) light_model_ = model_;
  }

  bool run() {
    share_out(tradeoff_.size(), [&](int objective, Collector& own) { find_extreme(light_model_, objective, own); });
    const bool in_plane = tradeoff_.size() == 2;
    sketch(4, in_plane ? 256 : 4096);
    if (!spent() && (in_plane ? complete_by_strips() : complete_at_once())) return waiting_cannot_pay();
    sketch(32, 4096);
    return false;
  }

 private:
  [[nodiscard]] bool spent() const {
    return std::ranges::any_of(collectors_, [](const Collector& collector) { return collector.budget.spent(); });
  }

  // Returns how many points were new.
  template <typename Job>
  std::size_t share_out(int jobs, const Job& job) {
    in_parallel(std::min(jobs, trace_.threads), [&](int thread) {
      Collector& own = collectors_[thread];
      for (int index = thread; index < jobs && !own.budget.spent(); index += trace_.threads) job(index, own);
    });
    std::size_t added = 0;
    for (Collector& collector : collectors_) added += archive_.merge(std::exchange(collector.found, {}));
    if (trace_.on_growth) trace_.on_growth();
    return added;
  }

  // It ends early when few dives find anything new.
  void sketch(std::size_t width, int most_dives) {
    if (archive_.empty() || spent()) return;
    const Sketch sketch(light_model_, archive_, collectors_);
    const int per_round = kDivesPerRound * trace_.threads;
    for (int dives = 0; dives < most_dives && !spent(); dives += per_round) {
      const Extent extent = archive_.extent();
      const auto dive = [&](int index, Collector& own) { sketch.dive(dives + index, extent, width, own); };
      if (share_out(per_round, dive) * 8 < static_cast<std::size_t>(per_round)) break;
    }
  }

  bool complete_by_strips() {
    const Parts parts = parts_of(model_, kMostParts);
    const std::vector<Strip> strips =
        divide({}, archive_, 1 + std::max(kFirstStrips, collectors_.size()) / parts.size());
    std::vector<char> whole(strips.size() * parts.size(), 0);
    for (Collector& collector : collectors_) collector.found = archive_;
    share_out(static_cast<int>(whole.size()), [&](int index, Collector& own) {
      whole[index] = complete_strip(parts[index % parts.size()], strips[index / parts.size()], own) ? 1 : 0;
    });
    return std::ranges::count(whole, 0) == 0;
  }

  // With three objectives, dominance does the work: only the limits screen.
  bool complete_at_once() {
    Region region;
    region.add({});
    for (const Ceiling& ceiling : ceilings_of(*model_, tradeoff_.limits)) region.add(ceiling);
    bool whole = false;
    share_out(1, [&](int, Collector& own) {
      const Screen screen = screen_for(*model_, region, single_forms(region), own.budget);
      const Beam beam{widest_beam(*model_, trace_.limits.bytes), true};
      whole = !own.budget.spent() && own.collect(model_, {screen}, beam);
    });
    return whole;
  }

  [[nodiscard]] bool waiting_cannot_pay() const {
    return std::ranges::all_of(collectors_, [&](const Collector& collector) {
      return std::ranges::all_of(collector.by_waiting.points(),
                                 [&](const Archive::Point& point) { return archive_.covers(point.values); });
    });
  }

  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Model> light_model_;
  const Tradeoff& tradeoff_;
  Archive& archive_;
  const Trace& trace_;
  std::vector<Collector> collectors_;
};

}  // namespace
}  // namespace line

Traced trace_line(const Problem& problem, const Tradeoff& tradeoff, Archive& archive, const Board& board,
                  const Trace& trace) {
  auto model = line::model_of(problem, tradeoff.together());
  if (!model) return Traced::declined;
  return line::Tracer(std::move(model), tradeoff, archive, board, trace).run() ? Traced::wholly : Traced::partly;
}

}  // namespace batchwright
