#include "search/beam_passes.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::search {
namespace {

/// The share of a turn that goes on narrow passes, and how many are aimed at.
constexpr double kLearningShare = 0.45;
constexpr double kNarrowPasses = 40;
/// The size of a nudge, and the part of it that is kept.
constexpr double kNudge = 0.25;
constexpr double kNudgeKept = 0.25;

BeamGuide::Leanings nudged(BeamGuide::Leanings leanings, const BeamGuide::Leanings& nudge, double by) {
  using Leanings = BeamGuide::Leanings;
  for (const auto part : {&Leanings::lead, &Leanings::softness, &Leanings::focus, &Leanings::urgency, &Leanings::wait})
    leanings.*part *= std::exp(by * (nudge.*part));
  return leanings;
}

}  // namespace

BeamPasses::BeamPasses(const Problem& problem, const FlowModel& model, const FlowList& list, Dice& dice)
    : dice_(dice),
      batches_(static_cast<int>(problem.batches.size())),
      guide_(problem, list),
      beam_(problem, model, guide_, dice),
      leanings_(BeamGuide::usual_leanings()) {}

void BeamPasses::begin_turn() {
  done_ = wide_ = false;
  lists_before_ = beam_.lists_branched();
}

int BeamPasses::width_for(double batches, double phase) const {
  constexpr double kLeastPhase = 0.01;
  const double rate = static_cast<double>(beam_.lists_branched() - lists_before_) / std::max(phase, kLeastPhase);
  return static_cast<int>(std::clamp<double>(rate * (1 - phase) / batches, 1, beam_.widest()));
}

void BeamPasses::begin_pass(double phase) {
  running_ = true;
  wide_ = phase >= kLearningShare;
  const auto either_way = [&](double size) { return dice_.chance(0.5) ? size : -size; };
  if (passes_ % 2 == 0) nudge_ = {either_way(0.5), either_way(1), either_way(1.5), either_way(1.5), either_way(1.5)};
  guide_.lean(nudged(leanings_, nudge_, wide_ ? 0 : passes_ % 2 == 0 ? kNudge : -kNudge));
  beam_.begin(width_for(wide_ ? batches_ : batches_ * kNarrowPasses * (1 - phase) / kLearningShare, phase));
}

std::optional<FlowList::Choices> BeamPasses::advance(std::int64_t effort, double phase) {
  if (!running_) begin_pass(phase);
  if (wide_) beam_.set_width(width_for(batches_ - beam_.length() + 1, phase));
  return beam_.advance(effort);
}

void BeamPasses::learn(const FlowList::Choices& choices, const std::vector<double>& loads, double value) {
  running_ = false;
  done_ = wide_;
  guide_.learn(choices.order, loads);
  if (wide_) return;
  if (passes_++ % 2 == 0) {
    nudged_value_ = value;
  } else if (value != nudged_value_) {
    leanings_ =
        BeamGuide::within_reason(nudged(leanings_, nudge_, kNudge * kNudgeKept * (nudged_value_ < value ? 1 : -1)));
  }
}

}  // namespace batchwright::search
