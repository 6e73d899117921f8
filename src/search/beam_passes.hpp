#pragma once

#include "search/beam.hpp"

namespace batchwright::search {

/// Spends a turn on the beam: narrow passes, from which the guide learns, and then one that is as wide as time allows.
class BeamPasses {
 public:
  BeamPasses(const Problem& problem, const FlowModel& model, const FlowList& list, Dice& dice);

  void begin_turn();
  /// The wide pass has ended.
  [[nodiscard]] bool done() const { return done_; }
  /// `phase` is the share of the turn that is over. Whoever gets a list calls `learn` with its value.
  std::optional<FlowList::Choices> advance(std::int64_t effort, double phase);
  void learn(const FlowList::Choices& choices, const std::vector<double>& loads, double value);

 private:
  /// The width at which so many more batches are added by the end of the turn.
  [[nodiscard]] int width_for(double batches, double phase) const;
  void begin_pass(double phase);

  Dice& dice_;
  int batches_;
  BeamGuide guide_;
  Beam beam_;
  BeamGuide::Leanings leanings_;
  BeamGuide::Leanings nudge_{};  // Tried one way and then the other, as logarithms (Spall, 1992).
  double nudged_value_ = 0;
  int passes_ = 0;
  std::int64_t lists_before_ = 0;
  bool running_ = false;
  bool wide_ = false;
  bool done_ = false;
};

}  // namespace batchwright::search
