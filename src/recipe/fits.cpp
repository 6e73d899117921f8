#include "recipe/fits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/notation.hpp"
#include "plant/curve.hpp"

namespace batchwright::recipe {
namespace {

/// By polynomials that are orthogonal over the times (Forsythe 1957), which needs no ill-conditioned system.
std::array<double, 3> least_squares(const Samples& samples, bool quadratic) {
  const auto mean = [&](auto term) {
    double sum = 0;
    for (const auto& [time, value] : samples) sum += term(time, value);
    return sum / static_cast<double>(samples.size());
  };
  const double middle = mean([](double t, double) { return t; });
  const double variance = mean([&](double t, double) { return (t - middle) * (t - middle); });
  const double skewed = mean([&](double t, double) { return t * (t - middle) * (t - middle); }) / variance;
  const auto bend = [&](double t) { return (t - skewed) * (t - middle) - variance; };
  const double level = mean([](double, double value) { return value; });
  const double slope = mean([&](double t, double value) { return (value - level) * (t - middle); }) / variance;
  const double curvature = quadratic ? mean([&](double t, double value) { return (value - level) * bend(t); }) /
                                           mean([&](double t, double) { return bend(t) * bend(t); })
                                     : 0;
  return {level - slope * middle + curvature * (skewed * middle - variance), slope - curvature * (skewed + middle),
          curvature};
}

std::string polynomial_text(const std::array<double, 3>& coefficients, bool quadratic) {
  constexpr int kDigits = 7;
  std::string text = fmt::format("{}", rounded(coefficients[0], kDigits));
  for (std::size_t power = 1; power <= (quadratic ? 2U : 1U); ++power) {
    text += fmt::format(" {} {}*{}", coefficients[power] < 0 ? '-' : '+',
                        rounded(std::abs(coefficients[power]), kDigits), power == 1 ? "t" : "t^2");
  }
  return text;
}

double chord_error(const Samples& samples, std::size_t first, std::size_t last) {
  const double slope = (samples[last].second - samples[first].second) / (samples[last].first - samples[first].first);
  double sum = 0;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double error = samples[first].second + slope * (samples[i].first - samples[first].first) - samples[i].second;
    sum += error * error;
  }
  return sum;
}

/// A shortest path with a limit on its arcs. Of very many points, only some may be corners.
Samples best_corners(const Samples& samples, std::size_t most_pieces) {
  constexpr std::size_t kMostCandidates = 120;
  const std::size_t count = std::min(samples.size(), kMostCandidates);
  const auto sample = [&](std::size_t candidate) { return candidate * (samples.size() - 1) / (count - 1); };
  const std::size_t pieces = std::min(most_pieces, count - 1);
  // By number of pieces, and the candidate at which they end.
  std::vector<std::vector<double>> least(pieces + 1, std::vector<double>(count, HUGE_VAL));
  std::vector<std::vector<std::size_t>> previous(pieces + 1, std::vector<std::size_t>(count));
  least[0][0] = 0;
  for (std::size_t last = 1; last < count; ++last) {
    for (std::size_t first = 0; first < last; ++first) {
      const double error = chord_error(samples, sample(first), sample(last));
      for (std::size_t used = 1; used <= pieces; ++used) {
        if (!(least[used - 1][first] + error < least[used][last])) continue;
        least[used][last] = least[used - 1][first] + error;
        previous[used][last] = first;
      }
    }
  }
  const double noise = std::pow(1e-9 * (samples.front().second - samples.back().second), 2);
  std::size_t best = 1;
  for (std::size_t used = 2; used <= pieces; ++used) {
    if (least[used].back() < least[best].back() - noise) best = used;
  }
  Samples corners(best + 1);
  for (std::size_t used = best + 1, at = count - 1; used-- > 0; at = previous[used][at]) {
    corners[used] = {samples[sample(at)].first, rounded(samples[sample(at)].second)};
  }
  return corners;
}

}  // namespace

double rounded(double value, int digits) {
  return io::parse_number(fmt::format("{:.{}e}", value, digits - 1)).value_or(value) + 0.0;
}

RecipeFit fit(FitShape shape, const Samples& samples, int most_pieces) {
  const bool quadratic = shape == FitShape::quadratic;
  RecipeFit result{shape};
  if (shape == FitShape::piecewise) {
    result.curve = best_corners(samples, most_pieces);
  } else {
    result.curve = polynomial_text(least_squares(samples, quadratic), quadratic);
  }
  const ParsedCurve curve(result.curve);
  double squares = 0;
  for (const auto& [time, value] : samples) {
    const double error = std::abs(curve(time) - value);
    squares += error * error;
    result.worst_error = std::max(result.worst_error, error);
  }
  result.mean_error = std::sqrt(squares / static_cast<double>(samples.size()));
  return result;
}

}  // namespace batchwright::recipe
