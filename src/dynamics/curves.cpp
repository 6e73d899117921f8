#include "dynamics/curves.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::dynamics {
namespace {

constexpr std::size_t kMostKnots = 10;
/// Shares of the gross value: the doubt that two knots may leave between them, and the error of a straight piece.
constexpr double kMostDoubt = 2e-3;
constexpr double kTableError = 5e-5;
constexpr int kMostPieces = 10;
/// A curve serves again if prices and other stages' times differ by less than the first, and amounts by the second.
constexpr double kSamePrices = 0.02;
constexpr double kSameAmount = 5e-4;

/// How far the tangents at two neighbouring knots depart from the chord, over its whole length.
struct Bow {
  Bow(const TimeCurve& curve, std::size_t left) {
    const double width = curve.time_at(left + 1) - curve.time_at(left);
    const double rise = curve.knots[left + 1].value - curve.knots[left].value;
    early = curve.knots[left].slopes[curve.stage] * width - rise;
    late = rise - curve.knots[left + 1].slopes[curve.stage] * width;
  }

  /// A parabola leaves none.
  [[nodiscard]] double doubt() const { return std::abs(early - late) / 8; }

  /// Hermite's cubic less the chord. A steep tangent is eased until the cubic bends one way only.
  [[nodiscard]] double sag(double share) const {
    if (early * late <= 0) return 0;
    const auto eased = [](double one, double other) {
      return std::copysign(std::min(std::abs(one), 2 * std::abs(other)), one);
    };
    return share * (1 - share) * std::lerp(eased(early, late), eased(late, early), share);
  }

  double early = 0;
  double late = 0;
};

double gross_of(const RecipeModel& model, const TimeCurve& curve) {
  return gross_at(curve.aim.prices, sizes_of(model, curve.knots[curve.knots.size() / 2].run));
}

bool serves_for(const RecipeModel& model, const TimeCurve& curve, std::size_t stage, const Aim& aim) {
  if (curve.stage != stage) return false;
  const Figures sizes = sizes_of(model, curve.knots.front().run);
  const Prices& had = curve.aim.prices;
  const Prices apart{had.amount - aim.prices.amount, had.cost - aim.prices.cost, had.impact - aim.prices.impact};
  const auto same_amount = [&](double one, double other) {
    return one == other || std::abs(one - other) <= kSameAmount * sizes.amount;
  };
  for (std::size_t other = 0; other < aim.times.size(); ++other) {
    const double moved = std::abs(curve.aim.times[other].from - aim.times[other].from);
    if (other != stage && moved > kSamePrices * model.stages[other].times.to) return false;
  }
  return gross_at(apart, sizes) <= kSamePrices * gross_at(aim.prices, sizes) &&
         same_amount(curve.aim.amount.from, aim.amount.from) && same_amount(curve.aim.amount.to, aim.amount.to);
}

}  // namespace

double time_step(const StageModel& stage) {
  return std::min(1.0, std::pow(10.0, std::floor(std::log10(std::max(stage.times.to, 1e-3))) - 3));
}

double on_step(double time, double step) { return std::round(time / step) / std::round(1 / step); }

const Run& TimeCurve::nearest(double time) const {
  return std::ranges::min_element(knots, {}, [&](const Optimum& knot) { return std::abs(knot.run[stage].time - time); })
      ->run;
}

std::vector<CurvePoint> points_of(const RecipeModel& model, const TimeCurve& curve, const std::vector<double>& also) {
  const double step = time_step(model.stages[curve.stage]);
  const double allowed = std::max(kTableError * gross_of(model, curve), 1e-300);
  std::vector<CurvePoint> points;
  for (std::size_t left = 0; left + 1 < curve.knots.size(); ++left) {
    const Bow bow(curve, left);
    const double from = curve.time_at(left);
    const double to = curve.time_at(left + 1);
    const int pieces =
        static_cast<int>(std::clamp<double>(std::ceil(std::sqrt(std::abs(bow.sag(0.5)) / allowed)), 1, kMostPieces));
    std::vector<double> times = also;
    for (int piece = 1; piece < pieces; ++piece) times.push_back(on_step(from + (to - from) * piece / pieces, step));
    std::erase_if(times, [&](double time) { return time <= from || time >= to; });
    times.push_back(from);
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());

    const Figures early = figures_of(model, curve.knots[left].run);
    const Figures late = figures_of(model, curve.knots[left + 1].run);
    for (const double time : times) {
      const double share = (time - from) / (to - from);
      const Figures figures{std::lerp(early.amount, late.amount, share), std::lerp(early.cost, late.cost, share),
                            std::lerp(early.impact, late.impact, share)};
      points.push_back({time, figures, bow.sag(share)});
    }
  }
  points.push_back({curve.times().to, figures_of(model, curve.knots.back().run)});
  return points;
}

Aim CurveBook::aim_near(const Run& reference, const Prices& prices, Interval amount) const {
  Aim aim = controller_.aim_at(prices);
  aim.amount = amount;
  for (std::size_t stage = 0; stage < reference.size(); ++stage) {
    // Upwards, since limits are more often out of reach for want of time.
    const double step = time_step(controller_.model().stages[stage]);
    const double time =
        std::clamp(on_step(reference[stage].time + 0.499 * step, step), aim.times[stage].from, aim.times[stage].to);
    aim.times[stage] = {time, time};
  }
  return aim;
}

std::optional<Optimum> CurveBook::knot_at(const TimeCurve& curve, double time, const Run& start) {
  Aim aim = curve.aim;
  aim.times[curve.stage] = {time, time};
  return controller_.improve(start, aim);
}

std::optional<Optimum> CurveBook::end_knot(const TimeCurve& curve, const Run& start, bool longest) {
  const StageModel& stage = controller_.model().stages[curve.stage];
  const double end = longest ? stage.times.to : stage.times.from;
  const double middle = start[curve.stage].time;
  if (end == middle) return std::nullopt;
  if (!controller_.model().is_limited() && curve.aim.amount == kAnyAmount) {
    if (std::optional<Optimum> knot = knot_at(curve, end, start)) return knot;
  }
  // How far the time can go, with the prices only to settle the rest.
  constexpr double kWeightOfTime = 1e3;
  Aim aim = curve.aim;
  aim.times[curve.stage] = {std::min(end, middle), std::max(end, middle)};
  const double gross = gross_at(aim.prices, sizes_of(controller_.model(), start));
  aim.time_prices[curve.stage] = (longest ? -kWeightOfTime : kWeightOfTime) * (gross > 0 ? gross : 1) / stage.times.to;
  const std::optional<Optimum> furthest = controller_.improve(start, aim, false);
  if (!furthest) return std::nullopt;
  const double step = time_step(stage);
  const double reached = furthest->run[curve.stage].time;
  const double time =
      std::abs(reached - end) < 0.01 * step ? end : on_step(reached + (longest ? -0.55 : 0.55) * step, step);
  if (longest ? time <= middle : time >= middle) return std::nullopt;
  return knot_at(curve, time, furthest->run);
}

void CurveBook::fill_in(TimeCurve& curve) {
  const double step = time_step(controller_.model().stages[curve.stage]);
  const double allowed = kMostDoubt * gross_of(controller_.model(), curve);
  std::vector<double> given_up;
  while (curve.knots.size() < kMostKnots) {
    std::optional<std::size_t> worst;
    double most = allowed;
    for (std::size_t left = 0; left + 1 < curve.knots.size(); ++left) {
      const bool open = curve.time_at(left + 1) - curve.time_at(left) > 4 * step &&
                        std::ranges::count(given_up, curve.time_at(left)) == 0;
      if (const double doubt = Bow(curve, left).doubt(); open && doubt > most)
        std::tie(worst, most) = std::pair(left, doubt);
    }
    if (!worst) return;
    const double time = on_step((curve.time_at(*worst) + curve.time_at(*worst + 1)) / 2, step);
    if (std::optional<Optimum> knot = knot_at(curve, time, curve.knots[*worst + 1].run)) {
      curve.knots.insert(curve.knots.begin() + static_cast<std::ptrdiff_t>(*worst) + 1, std::move(*knot));
    } else {
      given_up.push_back(curve.time_at(*worst));
    }
  }
}

std::vector<const TimeCurve*> CurveBook::curves(const Run& reference, const Prices& prices, Interval amount) {
  const Aim aim = aim_near(reference, prices, amount);
  std::vector<const TimeCurve*> found;
  std::optional<Optimum> middle;
  for (std::size_t stage = 0; stage < reference.size(); ++stage) {
    const auto serves = [&](const TimeCurve& curve) { return serves_for(controller_.model(), curve, stage, aim); };
    if (const auto known = std::ranges::find_if(kept_, serves); known != kept_.end()) {
      found.push_back(&*known);
      continue;
    }
    if (!middle) middle = controller_.improve(reference, aim);
    // The rounded times may be out of reach, where the reference's own are not.
    const Optimum centre =
        middle.value_or(Optimum{.run = reference,
                                .value = value_at(aim.prices, figures_of(controller_.model(), reference)),
                                .slopes = std::vector<double>(reference.size())});
    TimeCurve& curve = kept_.emplace_back(TimeCurve{stage, aim});
    if (std::optional<Optimum> shortest = end_knot(curve, centre.run, false))
      curve.knots.push_back(std::move(*shortest));
    curve.knots.push_back(centre);
    if (std::optional<Optimum> longest = end_knot(curve, centre.run, true)) curve.knots.push_back(std::move(*longest));
    fill_in(curve);
    found.push_back(&curve);
  }
  return found;
}

std::vector<const TimeCurve*> CurveBook::fixed_curves(const Run& reference, const Prices& prices, Interval amount) {
  const Aim aim = aim_near(reference, prices, amount);
  const Optimum only = controller_.improve(reference, aim).value_or(Optimum{.run = reference});
  std::vector<const TimeCurve*> found(reference.size());
  for (std::size_t stage = 0; stage < reference.size(); ++stage)
    found[stage] = &fixed_.emplace_back(TimeCurve{stage, aim, {only}});
  return found;
}

}  // namespace batchwright::dynamics
