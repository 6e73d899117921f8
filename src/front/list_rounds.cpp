// Rounds of list annealing. Good campaigns serve the whole front, so each round seeks them at a compromise, and then
// spreads them by short, cool runs.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "front/listing.hpp"
#include "front/methods.hpp"
#include "front/outline.hpp"

namespace batchwright::front {
namespace {

// Lengths of runs, in moves for each batch; the longest is for each pair of batches.
constexpr std::int64_t kShortRun = 15;
constexpr std::int64_t kFullRun = 200;
constexpr std::int64_t kLongestRun = 200;
constexpr int kShortRunsAtOnce = 4;  // On each thread.
// The moves of a round's short runs, to those of its long one.
constexpr double kSpreading = 1.5;

constexpr double kHeatOfLongRuns = 0.3;
constexpr double kHeatAfterOutlines = 0.12;
constexpr double kHeatOfShortRuns = 0.05;

class ListRounds {
 public:
  ListRounds(Survey& survey, std::shared_ptr<const Dispatcher> dispatcher, Board::Instant until)
      : survey_(survey),
        dispatcher_(std::move(dispatcher)),
        until_(until),
        batches_(std::ssize(survey.problem.batches)),
        outlined_(Outline::suits(survey.problem)) {}

  /// The first round gives a front at once, and shows how long a move takes. Later ones double while they fit.
  void run() {
    survey_.share_out(survey_.threads, [&](int, Scout& scout) { list_campaigns(dispatcher_, survey_, scout); });
    std::int64_t wanted = kShortRun * batches_;
    for (std::int64_t moves = wanted; goes_on();) {
      const std::int64_t gains = survey_.gains();
      const std::int64_t made_before = made_;
      seek_campaigns(moves);
      spread(kSpreading * static_cast<double>(moves));
      const bool full = moves == wanted && moves >= kFullRun * batches_;
      if ((full && survey_.gains() == gains) || moves > kLongestRun * batches_ * batches_) break;
      if (full || made_before == 0) wanted = std::max(2 * wanted, kFullRun * batches_);
      const double fit = moves_left() / (kSpreading + (outlined_ ? 2 : 1));
      moves = std::llround(std::clamp<double>(fit, kShortRun * batches_, wanted));
    }
  }

 private:
  [[nodiscard]] bool goes_on() const { return !survey_.over() && std::chrono::steady_clock::now() < until_; }

  /// On each thread. Under a work limit the clock has no say.
  [[nodiscard]] double moves_left() const {
    const auto made = static_cast<double>(made_);
    if (survey_.effort.work_limit) return static_cast<double>(*survey_.effort.work_limit) * kMovesPerStep - made;
    const Board::Instant now = std::chrono::steady_clock::now();
    return made * (std::chrono::duration<double>(until_ - now) / (now - began_));
  }

  Values compromise(Scout& scout) const {
    Values weights = random_weights(scout, survey_.tradeoff.size());
    for (int index = 0; index < survey_.tradeoff.size(); ++index) weights[index] += 0.5;
    return weights;
  }

  void seek_campaigns(std::int64_t moves) {
    if (outlined_) {
      survey_.share_out(survey_.threads, [&](int, Scout& scout) {
        anneal_outline(dispatcher_, survey_, scout, compromise(scout), moves);
      });
      made_ += moves;
    }
    const double heat = outlined_ ? kHeatAfterOutlines : kHeatOfLongRuns;
    survey_.share_out(survey_.threads, [&](int, Scout& scout) {
      anneal_list(dispatcher_, survey_, scout, compromise(scout), heat, moves);
    });
    made_ += moves;
  }

  void spread(double moves) {
    const std::int64_t each = kShortRun * batches_;
    for (const std::int64_t end = made_ + static_cast<std::int64_t>(moves); made_ < end && goes_on();) {
      survey_.share_out(kShortRunsAtOnce * survey_.threads, [&](int, Scout& scout) {
        const Values weights = random_weights(scout, survey_.tradeoff.size());
        anneal_list(dispatcher_, survey_, scout, weights, kHeatOfShortRuns, each);
      });
      made_ += kShortRunsAtOnce * each;
    }
  }

  Survey& survey_;
  const std::shared_ptr<const Dispatcher> dispatcher_;
  const Board::Instant began_ = std::chrono::steady_clock::now();
  const Board::Instant until_;
  const std::int64_t batches_;
  const bool outlined_;
  std::int64_t made_ = 0;  // Moves on each thread.
};

}  // namespace

void explore_lists(Survey& survey, Board::Instant until) {
  if (auto dispatcher = Dispatcher::make(survey.problem, survey.tradeoff)) {
    ListRounds(survey, std::move(dispatcher), until).run();
  }
}

}  // namespace batchwright::front
