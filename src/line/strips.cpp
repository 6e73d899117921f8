#include "line/strips.hpp"

#include <algorithm>
#include <cmath>

namespace batchwright::line {
namespace {

constexpr std::size_t kFirstStripWidth = 2048;

/// The points that the archive does not cover in the strip are below one of these in both objectives.
std::vector<Values> corners_of(Strip strip, const Archive& archive) {
  std::vector<Values> corners;
  double second = Board::kInfinity;
  for (const Archive::Point& point : archive.points()) {
    if (point.values[0] >= strip.to) break;
    if (point.values[0] > strip.from) corners.push_back({point.values[0], second});
    second = point.values[1];
  }
  corners.push_back({strip.to, second});
  return corners;
}

class StripSolver {
 public:
  StripSolver(const std::shared_ptr<const Model>& model, Collector& collector)
      : model_(model), collector_(collector), widest_(widest_beam(*model, collector.budget.bytes())) {
    std::vector<Form> denominators;
    for (const Term& term : collector.tradeoff->objectives) denominators.push_back(denominator_of(term.metric));
    const Outlook outlook(*model, denominators, collector.budget);
    if (!collector.budget.spent() && std::isfinite(outlook.bounds()[0])) least_denominators_ = outlook.bounds();
  }

  bool solve(Strip strip, std::size_t width) {
    width = std::min(width, widest_);
    if (sweep_strip(strip, width)) return true;
    const std::vector<Strip> halves = divide(strip, collector_.found, 2);
    if (collector_.budget.spent() || (halves.size() == 1 && width == widest_)) return false;
    const std::size_t wider = width * (halves.size() == 1 ? 4 : 2);
    return std::ranges::all_of(halves, [&](Strip half) { return solve(half, wider); });
  }

 private:
  // A ratio's form is that of its loosest corner. At a corner that is tighter by d, the form is at most -d times the
  // denominator.
  [[nodiscard]] Region region_of(Strip strip) const {
    const std::vector<Values> corners = corners_of(strip, collector_.found);
    Region region;
    region.corners.resize(corners.size());
    for (int index = 0; index < 2; ++index) {
      const Term& term = collector_.tradeoff->objectives[index];
      const double loosest = just_under((index == 0 ? corners.back() : corners.front())[index]);
      const std::optional<Ceiling> ceiling = ceiling_of({{term}, loosest});
      if (!ceiling) continue;
      region.forms.push_back(ceiling->form);
      for (std::size_t corner = 0; corner < corners.size(); ++corner) {
        const double most = just_under(corners[corner][index]);
        region.corners[corner].push_back(term.metric.is_ratio() ? (most - loosest) * least_denominators_[index] : most);
      }
    }
    if (region.forms.empty()) region.add({});
    for (const Ceiling& ceiling : ceilings_of(*model_, collector_.tradeoff->limits)) region.add(ceiling);
    return region;
  }

  bool sweep_strip(Strip strip, std::size_t width) {
    Region region = region_of(strip);
    const std::vector<Blend> singles = single_forms(region);
    std::vector<Screen> screens{screen_for(*model_, region, singles, collector_.budget)};
    if (collector_.budget.spent()) return false;
    // Corners that no schedule gets under would only loosen the blends.
    const Lanes bounds = screens.front().outlook->bounds();
    std::vector<std::vector<double>> within_reach;
    std::ranges::copy_if(region.corners, std::back_inserter(within_reach), [&](const std::vector<double>& corner) {
      return std::equal(bounds.begin(), bounds.begin() + std::ssize(singles), corner.begin(), std::less_equal{});
    });
    if (within_reach.empty()) within_reach.push_back(region.corners.front());
    region.corners = std::move(within_reach);
    refit(screens.front(), region, singles);
    blender_.add_screen(screens, *model_, region, collector_.budget);
    return !collector_.budget.spent() && collector_.collect(model_, screens, {width});
  }

  const std::shared_ptr<const Model>& model_;
  Collector& collector_;
  const std::size_t widest_;
  Lanes least_denominators_{};
  Blender blender_;
};

}  // namespace

std::vector<Strip> divide(Strip strip, const Archive& archive, std::size_t pieces) {
  const std::vector<Values> corners = corners_of(strip, archive);
  const std::size_t points = corners.size() - 1;
  const std::size_t every = points / pieces + 1;
  std::vector<Strip> strips;
  for (std::size_t index = 0; index < points; ++index) {
    const bool closes_an_end = std::isinf(corners[index][1]) || std::isinf(corners[index + 1][0]);
    if (!closes_an_end && (index + 1) % every != 0) continue;
    strips.push_back({strip.from, corners[index][0]});
    strip.from = corners[index][0];
  }
  strips.push_back(strip);
  return strips;
}

bool complete_strip(const std::shared_ptr<const Model>& model, Strip strip, Collector& collector) {
  return StripSolver(model, collector).solve(strip, kFirstStripWidth);
}

}  // namespace batchwright::line
