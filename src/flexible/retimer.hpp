#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "exact/linear.hpp"
#include "flexible/pricing.hpp"

namespace batchwright::flexible {

/// What one run works on. All of it outlives the run.
struct Job {
  const Plant& plant;
  const std::vector<std::string>& metrics;  ///< As the plant was compiled for.
  const Problem& problem;                   ///< On the fine clock.
  const Tariffs& tariffs;
  const Goal& goal;
  const Running* running = nullptr;
};

struct Retimed {
  Plan plan;
  Totals totals;
  Tick excess = 0;   ///< Past deadlines, pins and the horizon.
  double over = 0;   ///< The goal's limits, as shares of their sizes.
  double value = 0;  ///< The goal's.
  double price_of_time = 0;
  /// By limit, but for those on the makespan alone: what easing it would gain. Empty if none binds.
  std::vector<double> limit_prices;

  [[nodiscard]] bool valid() const { return excess == 0 && over == 0; }
};

/// The level of a limit on the makespan alone, in the plant's time unit.
std::optional<double> most_makespan(const Limit& limit);

/// Gives a plan's decisions the times that suit the goal best.
class Retimer {
 public:
  explicit Retimer(const Job& job);

  /// The plan is as Frame wants it. Nothing if it has no times at all, or `stop` said yes too soon.
  std::optional<Retimed> retime(Plan plan, Care care, const std::function<bool()>& stop = {}, Tick blur = 0);

  [[nodiscard]] std::int64_t solves() const { return pricing_.solves; }

 private:
  [[nodiscard]] double over(const Totals& totals) const;
  void consider(const Timing& timing);
  void follow_ratio(const std::vector<Window>& ranges);
  void keep_limits(const Totals& weights, const std::vector<Window>& ranges);
  void close_in(std::vector<Tick> times);

  const Job& job_;
  FrameSettings settings_;
  std::vector<exact::Inequality> limits_;  // But for those on the makespan alone.
  Pricing pricing_;
  const Frame* frame_ = nullptr;
  Care care_ = Care::rough;
  std::optional<Timing> best_;
  std::vector<Tick> last_blend_;
  std::vector<double> limit_prices_;
};

}  // namespace batchwright::flexible
