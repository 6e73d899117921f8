#pragma once

// The times of a frame that minimise a weighted sum of its totals.

#include <functional>
#include <optional>
#include <vector>

#include "flexible/frame.hpp"
#include "flexible/tension.hpp"
#include "search/search.hpp"

namespace batchwright::flexible {

double weighted(const Totals& weights, const Totals& totals);

struct Timing {
  std::vector<Tick> times;
  Totals totals;  ///< From the true curves.
  Tick excess = 0;
  double price_of_time = 0;  ///< What the sum would gain for each time unit added to the horizon.
};

enum class Care {
  rough,    ///< On a few chords of each curve.
  precise,  ///< The chords are refined around the chosen times until they agree with the curves.
  tidy,     ///< And of equally good times it takes the cheapest, the cleanest, the nominal, and the earliest.
};

class Pricing {
 public:
  /// While replanning, moving a start away from the `running` schedule's has its price. Both outlive the pricing.
  Pricing(const Tariffs& tariffs, const Running* running) : tariffs_(tariffs), running_(running) {}

  /// Misses the targets by as little as can be, and then minimises the sum: fully if the curves are convex, and else as
  /// far as a short branch and bound gets. `ranges` narrows each span's, unless it is empty. Once `stop` says yes it
  /// gives what it has. Nothing if the lags cannot hold.
  std::optional<Timing> minimise(const Frame& frame, const Totals& weights, Care care,
                                 const std::vector<Window>& ranges);

  std::function<bool()> stop;
  double change_weight = 1;  ///< Of the price of changes, in the sum.
  std::int64_t solves = 0;   ///< The measure of work done.

 private:
  /// By span: the samples that its chords run between. Empty stands for the tariff's own.
  using Chords = std::vector<std::vector<Sample>>;
  struct Point {
    Tick time = 0;
    double value = 0;
  };
  /// The lower convex hull of some weighted samples.
  struct Hull {
    int first = 0;  ///< In points_.
    int count = 0;
    int price = kNone;
    double spread = 0;
    double steepest = 0;
  };

  [[nodiscard]] const std::vector<Sample>& samples_of(const Chords& chords, std::size_t span) const;
  std::vector<Sample>& own_samples(Chords& chords, std::size_t span) const;
  void break_ties();
  Hull add_hull(const Tariff& tariff, const std::vector<Sample>& samples);
  void pull_towards(Moment moment, Tick time, double if_early, double if_late);
  void add_spans(const Chords& chords);
  void add_dates();
  void add_preferences();
  bool solve(const Chords& chords);
  [[nodiscard]] double true_value(std::size_t span, Tick time) const;
  [[nodiscard]] double estimate(std::size_t span, Tick time) const;
  [[nodiscard]] double gap(std::size_t span) const;
  [[nodiscard]] bool falls_later(std::size_t span) const;
  void cut(Chords& chords, std::size_t span, Window range) const;
  bool refine(Chords& chords, std::size_t span) const;
  void branch(const Chords& chords, int& budget);
  void descend(Chords chords);

  const Tariffs& tariffs_;
  const Running* running_;
  const Frame* frame_ = nullptr;
  Totals weights_;
  Care care_ = Care::rough;
  double typical_pull_ = 0;
  double all_pulls_ = 0;
  Tension tension_;
  std::vector<Point> points_;
  std::vector<Tension::Corner> corners_;
  std::vector<Hull> hulls_;   // By span.
  std::vector<Hull> shared_;  // By tariff.
  Timing last_;
  std::optional<Timing> best_;
  Chords best_chords_;
};

}  // namespace batchwright::flexible
