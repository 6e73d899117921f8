#include "line/sketch.hpp"

#include <algorithm>
#include <cmath>

#include <numeric>

#include "line/parallel.hpp"

namespace batchwright::line {
namespace {

// Each objective has this much weight in every blend, so that none is neglected where another is furthest off.
constexpr double kLeastWeight = 0.01;
constexpr std::size_t kFirstSketchWidth = 8;

/// The ways to share out so many parts.
std::vector<Blend> lattice(std::size_t among, int parts) {
  if (among == 1) return {{static_cast<double>(parts)}};
  std::vector<Blend> blends;
  for (int last = 0; last <= parts; ++last) {
    for (Blend& blend : lattice(among - 1, parts - last)) {
      blend.push_back(last);
      blends.push_back(std::move(blend));
    }
  }
  return blends;
}

/// The finest lattice whose tables fit in a quarter of the memory, and take a tenth of a second or so.
std::vector<Blend> finest_lattice(const Parts& models, std::size_t among, std::int64_t bytes) {
  std::int64_t rows = 1;
  std::int64_t arcs = 1;
  for (const auto& model : models) rows += model->rows, arcs += model->arcs;
  const std::int64_t tables =
      std::min(bytes / 4 / static_cast<std::int64_t>(rows * sizeof(Lanes)), std::int64_t{30'000'000} / arcs);
  const auto most = static_cast<std::size_t>(kLanes * std::clamp<std::int64_t>(tables, 1, 7));
  int parts = 1;
  while (lattice(among, parts + 1).size() <= most) ++parts;
  std::vector<Blend> blends = lattice(among, parts);
  for (Blend& blend : blends) {
    for (double& weight : blend) weight /= parts;
  }
  return blends;
}

/// The score of the empty path.
double prospect_of(const std::vector<Screen>& screens) {
  double score = -Board::kInfinity;
  for (const Screen& screen : screens) score = std::max(score, screen.score(screen.outlook->bounds()));
  return score;
}

double spread_of(const Model& model, const Form& form, const std::vector<Totals>& among) {
  const auto [least, most] = std::ranges::minmax(among, {}, [&](const Totals& totals) { return dot(form, totals); });
  return std::max(dot(form, most) - dot(form, least), 0.05 * size_of(model, form));
}

}  // namespace

void find_extreme(const std::shared_ptr<const Model>& model, int objective, Collector& collector) {
  const Term& term = collector.tradeoff->objectives[objective];
  Descent descent(model, {{term}, collector.tradeoff->limits}, collector.budget);
  const std::size_t widest = std::min<std::size_t>(4096, widest_beam(*model, collector.budget.bytes()));
  for (std::size_t width = kFirstSketchWidth; !descent.step(std::min(width, widest)) && width < widest; width *= 4) {
    if (collector.budget.spent() || (descent.best() && width > kFirstSketchWidth)) break;
    if (width == kFirstSketchWidth) descent.divide();
  }
  if (!descent.best()) return;
  const Values values = collector.tradeoff->values_of(totals_of(*model->problem, descent.best()()));
  if (!collector.found.covers(values)) collector.found.insert({values, descent.best()});
}

Sketch::Sketch(const std::shared_ptr<const Model>& model, const Archive& archive, std::vector<Collector>& collectors)
    : parts_(parts_of(model, kMostParts)), screens_(parts_.size()) {
  const Tradeoff& tradeoff = *collectors.front().tradeoff;
  const Extent extent = archive.extent();
  std::vector<Totals> extremes;
  Totals mean;
  for (int index = 0; index < tradeoff.size(); ++index) {
    const auto best = std::ranges::min_element(archive.points(), {}, [&](auto& point) { return point.values[index]; });
    extremes.push_back(totals_of(*model->problem, best->plan()));
    add(mean, extremes.back(), 1.0 / tradeoff.size());
  }

  std::vector<double> ranges;
  for (int index = 0; index < tradeoff.size(); ++index) {
    const Term& term = tradeoff.objectives[index];
    middle_[index] = (extent.least[index] + extent.most[index]) / 2;
    // A loss has no ceiling, so it is steered for as if it were no profit.
    const Ceiling ceiling = ceiling_of({{term}, middle_[index]}).value_or(ceiling_of({{term}, 0}).value_or(Ceiling{}));
    const double denominator = dot(denominator_of(term.metric), mean);
    per_value_[index] = denominator > 0 ? denominator : 1;
    at_middle_[index] = ceiling.most;
    region_.add(ceiling);
    ranges.push_back(extent.range(index) * per_value_[index]);
  }
  for (const Ceiling& ceiling : ceilings_of(*model, tradeoff.limits)) {
    region_.add(ceiling);
    ranges.push_back(spread_of(*model, ceiling.form, extremes));
  }

  blends_ = finest_lattice(parts_, ranges.size(), collectors.front().budget.bytes() * std::ssize(collectors));
  for (Blend& blend : blends_) {
    const auto objectives = std::span(blend).first(tradeoff.size());
    const double share = std::accumulate(objectives.begin(), objectives.end(), 0.0);
    for (double& weight : objectives) weight += kLeastWeight * share;
    scales_.push_back(share > 0 ? 1 / share : 0);
    std::ranges::transform(blend, ranges, blend.begin(), std::divides{});
  }
  const std::size_t tables = (blends_.size() + kLanes - 1) / kLanes;
  for (std::vector<Screen>& screens : screens_) screens.resize(tables);
  in_parallel(static_cast<int>(collectors.size()), [&](int thread) {
    for (std::size_t job = thread; job < tables * parts_.size(); job += collectors.size()) {
      const std::size_t part = job / tables;
      screens_[part][job % tables] =
          screen_for(*parts_[part], region_, blends_of(job % tables), collectors[thread].budget);
    }
  });
}

std::span<const Blend> Sketch::blends_of(std::size_t screen) const {
  return std::span(blends_).subspan(screen * kLanes, std::min<std::size_t>(kLanes, blends_.size() - screen * kLanes));
}

void Sketch::dive(int number, const Extent& extent, std::size_t width, Collector& collector) const {
  // Multiples of these, less their whole parts, fill a cube evenly: the powers of 1 / x where x^4 = x + 1.
  constexpr Values kStrides{0.8191725133961644, 0.6710436067037892, 0.5497004779019703};
  Region region = region_;
  for (int index = 0; index < collector.tradeoff->size(); ++index) {
    // Some aim beyond the best value known, which may not be the best there is.
    const double share = 1.1 * std::fmod(0.5 + number * kStrides[index], 1) - 0.1;
    const double value = extent.least[index] + share * extent.range(index);
    region.corners[0][index] = at_middle_[index] + (value - middle_[index]) * per_value_[index];
  }
  std::vector<std::pair<double, std::size_t>> prospects;
  for (std::size_t part = 0; part < parts_.size(); ++part)
    prospects.emplace_back(prospect_of(aimed(part, region)), part);
  std::ranges::sort(prospects);
  // Bounds flatter some parts more than others, so the runner-up gets a turn too.
  const std::size_t part = prospects[number % 4 == 3 && prospects.size() > 1 ? 1 : 0].second;
  collector.collect(parts_[part], aimed(part, region), {width});
}

std::vector<Screen> Sketch::aimed(std::size_t part, const Region& region) const {
  std::vector<Screen> screens = screens_[part];
  for (std::size_t index = 0; index < screens.size(); ++index) {
    refit(screens[index], region, blends_of(index));
    for (std::size_t lane = 0; lane < blends_of(index).size(); ++lane) {
      screens[index].scale[lane] = scales_[index * kLanes + lane];
      if (screens[index].scale[lane] > 0) screens[index].most[lane] = Board::kInfinity;
    }
  }
  return screens;
}

}  // namespace batchwright::line
