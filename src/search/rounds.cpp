#include "search/rounds.hpp"

#include <algorithm>
#include <utility>

#include "problem/board.hpp"

namespace batchwright::search {
namespace {

/// In steps.
constexpr double kFirstRound = 200;
constexpr double kFirstRoundForEachBatch = 2;

}  // namespace

Rounds::Rounds(Annealing& general, int role, std::string_view left_out)
    : general_(general), layout_(general.current().layout()) {
  if (general.judge().running() != nullptr || general.best_score().missing > 0) return;
  if (left_out != "windows") windows_ = WindowSweep::of(general);
  strategy_ = strategy_for(layout_.problem, general.judge().goal(), general.dice(), role, left_out);
  if (strategy_ == nullptr) return;
  terms_ = strategy_->terms();
  if (has_floor_rules_beyond_hours(layout_.problem)) terms_ = {.share = terms_.share, .on_trial = true};
  cycles_ = {kFirstRound + kFirstRoundForEachBatch * layout_.batches(), terms_.longest_round};
  follow_general();
  hear_proposal(general_.best_value());
}

void Rounds::follow_general() {
  if (windows_ != nullptr) windows_->drop_window();
  if (strategy_ != nullptr && general_.best_score().missing == 0) strategy_->adopt(plan_of(*general_.best()));
}

void Rounds::catch_up() {
  if (unheard_steps_ > 0) hear_proposal(general_.best_value());
}

void Rounds::step(double progress) {
  if (strategy_ == nullptr) return step_generally(progress);
  // A step over the whole plant grows with it, and the others do not.
  const double size = strategy_runs_ || windows_ != nullptr ? 1 : std::max(1.0, layout_.batch_visits / 400.0);
  if (cycles_.advance(progress, size)) {
    if (terms_.on_trial && !std::exchange(strategy_gained_, false)) terms_.share /= 2;
    strategy_runs_ = true;
    strategy_->begin_turn();
  }
  if (strategy_runs_ && cycles_.phase() > terms_.share) hand_over();
  if (!strategy_runs_) return step_generally((cycles_.phase() - terms_.share) / (1 - terms_.share));
  strategy_->step(cycles_.phase() / terms_.share);
  if (++unheard_steps_ >= 16 + layout_.batch_visits / 50) catch_up();
}

void Rounds::step_generally(double phase) {
  if (windows_ != nullptr && general_.current_score().valid()) return windows_->step();
  general_.step(phase);
}

/// The strategy's new result is taken up even if the general search has done better from an earlier one.
void Rounds::hand_over() {
  strategy_runs_ = false;
  general_.begin_turn(terms_.heat);
  hear_proposal(terms_.on_trial ? general_.best_value() : Board::kInfinity);
  if (terms_.on_trial || !general_.current_score().valid()) general_.begin_turn(terms_.heat);
  if (windows_ != nullptr) windows_->drop_window();
}

void Rounds::hear_proposal(double to_beat) {
  unheard_steps_ = 0;
  const std::optional<Plan> plan = strategy_->proposal(to_beat);
  if (!plan) return;
  const double before = general_.best_value();
  general_.adopt(*plan);
  if (windows_ != nullptr) windows_->drop_window();
  strategy_gained_ = strategy_gained_ || general_.best_value() < before;
}

}  // namespace batchwright::search
