#include "dynamics/path.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace batchwright::dynamics {
namespace {

/// A profile has at most about this many points added for the sake of a fast state.
constexpr double kMostAddedPoints = 2000;
/// No points are added while the whole stage lasts fewer time constants of its fastest state than this.
constexpr double kFewTimeConstants = 50;

std::vector<double> between(const std::vector<double>& early, const std::vector<double>& late, double share) {
  std::vector<double> values(early.size());
  std::ranges::transform(early, late, values.begin(),
                         [&](double from, double to) { return std::lerp(from, to, share); });
  return values;
}

/// `places_in(element)` gives the element's points, from 0 and short of 1.
template <class Places>
Profile profile_at(const StageModel& stage, const Path& path, const Places& places_in) {
  Profile profile;
  for (const ProcessChoice& control : stage.process.controls) profile.controls.push_back({control.name});
  for (std::size_t i = 0; i < path.decisions.size(); ++i) {
    profile.decisions.push_back({stage.process.decisions[i].name, path.decisions[i]});
  }
  const auto add = [&](std::size_t element, double place) {
    profile.time.push_back(path.time * std::lerp(path.mesh[element], path.mesh[element + 1], place));
    for (std::size_t i = 0; i < profile.controls.size(); ++i) {
      profile.controls[i].values.push_back(std::lerp(path.controls[element][i], path.controls[element + 1][i], place));
    }
  };
  for (std::size_t element = 0; element < path.elements(); ++element) {
    for (const double place : places_in(element)) add(element, place);
  }
  add(path.elements() - 1, 1);
  return profile;
}

/// How many time constants of its fastest state the stage would last, were it all like this element's start.
double time_constants(const StageModel& stage, const Path& path, std::size_t element) {
  std::vector<double> inputs = path.states[element * stage.scheme().stride + 1];
  for (const auto* part : {&path.controls[element], &path.controls[element + 1], &path.decisions}) {
    inputs.insert(inputs.end(), part->begin(), part->end());
  }
  inputs.insert(inputs.end(), {path.time, 0.5});
  std::vector<double> slopes(stage.rates->first.size());
  stage.rates->slopes(inputs.data(), slopes.data());
  double fastest = 0;
  for (std::size_t entry = 0; entry < slopes.size(); ++entry) {
    const auto [rate, input] = stage.rates->first[entry];
    if (rate == input) fastest = std::max(fastest, std::abs(slopes[entry]));
  }
  return fastest;
}

/// Points a time constant apart let a plain fixed-step method replay a moderately stiff stage.
std::vector<int> pieces_to_write(const StageModel& stage, const Path& path) {
  std::vector<int> pieces;
  for (std::size_t element = 0; element < path.elements(); ++element) {
    const double constants = time_constants(stage, path, element);
    const double needed = std::ceil(constants * (path.mesh[element + 1] - path.mesh[element]));
    if (!(needed <= kMostAddedPoints)) return {};
    pieces.push_back(constants > kFewTimeConstants ? std::max(1, static_cast<int>(needed)) : 1);
  }
  return std::accumulate(pieces.begin(), pieces.end(), 0) <= kMostAddedPoints ? pieces : std::vector<int>();
}

/// Linear between the two nodes around the place.
std::vector<double> states_at(const Scheme& scheme, const Path& path, std::size_t element, double place) {
  std::size_t node = scheme.stride - 1;
  while (scheme.nodes[node] > place) --node;
  const double next = node + 1 < scheme.stride ? scheme.nodes[node + 1] : 1;
  const std::size_t index = element * scheme.stride + node;
  return between(path.states[index], path.states[index + 1],
                 (place - scheme.nodes[node]) / (next - scheme.nodes[node]));
}

Figures batch_total(const RecipeModel& model, const Run& run, Figures (*of)(const Path&)) {
  Figures total{.amount = model.sizing ? of(run[*model.sizing]).amount : model.product.batch_size};
  for (const Path& path : run) {
    total.cost += of(path).cost;
    total.impact += of(path).impact;
  }
  return total;
}

}  // namespace

Figures figures_of(const RecipeModel& model, const Run& run) {
  return batch_total(model, run, [](const Path& path) { return path.figures; });
}

Figures sizes_of(const RecipeModel& model, const Run& run) {
  return batch_total(model, run, [](const Path& path) { return path.sizes.figures; });
}

Profile profile_of(const StageModel& stage, const Path& path, std::span<const int> pieces) {
  if (path.given) return *path.given;
  return profile_at(stage, path, [&](std::size_t element) {
    std::vector<double> places(pieces.empty() ? 1 : pieces[element]);
    for (std::size_t i = 0; i < places.size(); ++i)
      places[i] = static_cast<double>(i) / static_cast<double>(places.size());
    return places;
  });
}

std::vector<Profile> written_profiles(const RecipeModel& model, const Run& run) {
  std::vector<Profile> profiles;
  std::vector<double> fed;
  for (std::size_t index = 0; index < run.size(); ++index) {
    const StageModel& stage = model.stages[index];
    const Path& path = run[index];
    Profile profile = path.given ? *path.given : profile_of(stage, path, pieces_to_write(stage, path));
    Simulation seen = simulate(stage.process, profile, fed);
    if (!path.given) profile.states = std::move(seen.states);
    fed = std::move(seen.values);
    profiles.push_back(std::move(profile));
  }
  return profiles;
}

Simulation integrate(const StageModel& stage, Path& path, std::span<const double> fed) {
  const auto nodes = [&](std::size_t) { return std::span(stage.scheme().nodes).first(stage.scheme().stride); };
  const Profile profile = path.given ? *path.given : profile_at(stage, path, nodes);
  Simulation seen = simulate(stage.process, profile, fed);
  if (seen.divergence) return seen;
  path.states.assign(profile.time.size(), std::vector<double>(seen.states.size()));
  for (std::size_t node = 0; node < path.states.size(); ++node) {
    for (std::size_t i = 0; i < seen.states.size(); ++i) path.states[node][i] = seen.states[i].values[node];
  }
  path.figures = {seen.amount.value_or(0), seen.cost, seen.impact};
  take_sizes(stage, path, seen);
  return seen;
}

void take_sizes(const StageModel& stage, Path& path, const Simulation& seen) {
  constexpr double kLeastShare = 0.1;
  const auto size = [](double value, double usual) {
    return std::isfinite(value) ? std::max(std::abs(value), kLeastShare * usual) : usual;
  };
  const Sizes& usual = stage.usual;
  path.sizes.slots.resize(seen.extremes.size());
  for (std::size_t slot = 0; slot < seen.extremes.size(); ++slot) {
    const double largest = std::max(seen.extremes[slot].high, -seen.extremes[slot].low);
    path.sizes.slots[slot] = size(largest, usual.slots.empty() ? 0 : usual.slots[slot]);
  }
  path.sizes.figures = {size(seen.amount.value_or(0), usual.figures.amount), size(seen.cost, usual.figures.cost),
                        size(seen.impact, usual.figures.impact)};
}

void split(const StageModel& stage, Path& path, const std::vector<bool>& marked) {
  const Scheme& scheme = stage.scheme();
  std::vector<double> mesh;
  std::vector<std::vector<double>> controls;
  std::vector<std::vector<double>> states;
  for (std::size_t element = 0; element < path.elements(); ++element) {
    const int parts = marked[element] ? 2 : 1;
    for (int part = 0; part < parts; ++part) {
      const double from = 0.5 * part;
      mesh.push_back(std::lerp(path.mesh[element], path.mesh[element + 1], from));
      controls.push_back(between(path.controls[element], path.controls[element + 1], from));
      for (std::size_t node = 0; node < scheme.stride; ++node) {
        states.push_back(states_at(scheme, path, element, from + scheme.nodes[node] / parts));
      }
    }
  }
  mesh.push_back(1);
  controls.push_back(path.controls.back());
  states.push_back(path.states.back());
  path.mesh = std::move(mesh);
  path.controls = std::move(controls);
  path.states = std::move(states);
}

}  // namespace batchwright::dynamics
