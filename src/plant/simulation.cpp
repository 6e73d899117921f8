#include "plant/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "plant/integrator.hpp"
#include "plant/spelling.hpp"

namespace batchwright {
namespace {

/// Where values along the way matter, no step is longer than this share of the run.
constexpr double kFineStep = 1.0 / 250;

template <class Named>
const Named* by_name(const std::vector<Named>& things, const std::string& name) {
  const auto found = std::ranges::find(things, name, &Named::name);
  return found == things.end() ? nullptr : &*found;
}

bool all_finite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

class Run {
 public:
  Run(const Process& process, const Profile& profile, std::span<const double> fed, Sampling sampling)
      : process_(process), times_(profile.time), sampling_(sampling), row_(result_.values) {
    row_.resize(process.slots());
    std::copy_n(fed.begin(), std::min(fed.size(), process.slots() - process.first_fed()),
                row_.begin() + static_cast<std::ptrdiff_t>(process.first_fed()));
    row_[process.time_slot()] = times_.back();
    for (std::size_t i = 0; i < process.decisions.size(); ++i) {
      row_[process.first_decision() + i] = by_name(profile.decisions, process.decisions[i].name)->value;
    }
    for (const ProcessChoice& control : process.controls) {
      controls_.push_back(&by_name(profile.controls, control.name)->values);
    }
    for (std::size_t i = 0; i < process.states(); ++i) result_.states.push_back({process.names[i]});
    result_.extremes.assign(process.time_slot(), {.low = HUGE_VAL, .high = -HUGE_VAL});
    if (sampling == Sampling::trace) result_.trace.resize(process.time_slot());
  }

  std::vector<double> initial_states() {
    std::vector<double> initial;
    initial.reserve(process_.states());
    for (const Expression& value : process_.initial) initial.push_back(value_of(value));
    return initial;
  }

  Simulation finish(std::vector<double> initial) {
    for (std::size_t i = 0; i < initial.size(); ++i) {
      if (std::isfinite(initial[i])) continue;
      result_.divergence = {i, 0, "has no finite initial value"};
      return std::move(result_);
    }
    integrate(std::move(initial));
    if (process_.amount) result_.amount = value_of(*process_.amount);
    result_.cost = value_of(process_.cost);
    result_.impact = value_of(process_.impact);
    return std::move(result_);
  }

 private:
  double value_of(const Expression& expression) { return expression.value_as<double>(row_, stack_); }

  /// The time lies between the profile's points `point_ - 1` and `point_`.
  void fill_row(double time, std::span<const double> states) {
    std::ranges::copy(states, row_.begin());
    const std::size_t earlier = std::max<std::size_t>(point_, 1) - 1;
    const double width = times_[point_] - times_[earlier];
    const double share = width > 0 ? std::clamp((time - times_[earlier]) / width, 0.0, 1.0) : 1;
    for (std::size_t i = 0; i < controls_.size(); ++i) {
      row_[process_.first_control() + i] = std::lerp((*controls_[i])[earlier], (*controls_[i])[point_], share);
    }
    for (std::size_t i = 0; i < process_.intermediates.size(); ++i) {
      row_[process_.first_intermediate() + i] = value_of(process_.intermediates[i]);
    }
  }

  void observe(double time, std::span<const double> states) {
    fill_row(time, states);
    for (std::size_t slot = 0; slot < result_.extremes.size(); ++slot) {
      Extremes& seen = result_.extremes[slot];
      if (row_[slot] < seen.low) seen = {row_[slot], time, seen.high, seen.high_at};
      if (row_[slot] > seen.high) seen = {seen.low, seen.low_at, row_[slot], time};
    }
    if (sampling_ != Sampling::trace) return;
    result_.trace_time.push_back(time);
    for (std::size_t slot = 0; slot < result_.trace.size(); ++slot) result_.trace[slot].push_back(row_[slot]);
  }

  /// Enough for any sound model, and a few seconds of work at most.
  [[nodiscard]] std::int64_t most_evaluations() const {
    std::size_t work = 20 + process_.states() * process_.states();
    for (const auto* expressions : {&process_.intermediates, &process_.rates}) {
      for (const Expression& expression : *expressions) work += expression.steps().size();
    }
    return static_cast<std::int64_t>(200'000'000 / work + (times_.size() + 250) * (50 + process_.states()));
  }

  void integrate(std::vector<double> initial) {
    const auto rates = [this](double time, std::span<const double> states, std::span<double> result) {
      fill_row(time, states);
      for (std::size_t i = 0; i < result.size(); ++i) result[i] = value_of(process_.rates[i]);
    };
    Integrator integrator(rates, std::move(initial), most_evaluations());
    const bool fine = sampling_ == Sampling::trace || (sampling_ == Sampling::ends && !process_.limits.empty());
    const double longest = times_.back() * (fine ? kFineStep : 1);
    double time = 0;
    for (point_ = 0; point_ < times_.size(); ++point_) {
      if (time >= times_[point_]) observe(time, integrator.states());
      while (time < times_[point_]) {
        const Integrator::Outcome outcome = integrator.step(time, times_[point_], longest);
        if (outcome != Integrator::Outcome::stepped) return diverge(integrator, outcome, time);
        observe(time, integrator.states());
      }
      for (std::size_t i = 0; i < process_.states(); ++i) result_.states[i].values.push_back(integrator.states()[i]);
    }
  }

  void diverge(const Integrator& integrator, Integrator::Outcome outcome, double time) {
    constexpr double kHuge = 1e9;
    const std::vector<double>& states = integrator.states();
    const std::size_t largest =
        std::ranges::max_element(states, {}, [](double value) { return std::abs(value); }) - states.begin();
    const std::vector<double>& earlier = result_.states[largest].values;
    if (!earlier.empty() && std::abs(states[largest]) > kHuge * std::max(1.0, std::abs(earlier.front()))) {
      result_.divergence = {largest, time, "grows without bound"};
    } else {
      result_.divergence = {
          integrator.culprit(), time,
          outcome == Integrator::Outcome::exhausted ? "changes too fast to follow" : "has no finite rate"};
    }
  }

  const Process& process_;
  const std::vector<double>& times_;
  Sampling sampling_;
  Simulation result_;
  std::vector<double>& row_;
  std::vector<const std::vector<double>*> controls_;
  std::vector<double> stack_;
  std::size_t point_ = 0;
};

template <class Named>
std::string stray_name(const std::vector<Named>& listed, const std::vector<ProcessChoice>& known, const char* noun) {
  for (const Named& thing : listed) {
    if (by_name(known, thing.name) != nullptr) continue;
    return fmt::format("lists {}, which is not a {} of the model", in_quotes(thing.name), noun);
  }
  return "";
}

}  // namespace

std::string profile_fault(const Process& process, const Profile& profile) {
  constexpr double kAtZero = 2e-5;
  const std::vector<double>& times = profile.time;
  if (times.empty()) return "has no times";
  if (!all_finite(times)) return "has a time that is not a number";
  if (std::abs(times.front()) > kAtZero) return fmt::format("begins at {}, not at 0", times.front());
  // Times that were added up may fall back by a rounding error at a step.
  const auto back = std::ranges::adjacent_find(times, [](double a, double b) { return b < a - 1e-9; });
  if (back != times.end()) return fmt::format("goes back in time, from {} to {}", *back, *(back + 1));
  for (const ProcessChoice& control : process.controls) {
    const NamedSeries* series = by_name(profile.controls, control.name);
    if (series == nullptr) return "has no values for the control " + control.name;
    if (series->values.size() != times.size()) {
      return fmt::format("has {} times, but {} values of {}", times.size(), series->values.size(), control.name);
    }
    if (!all_finite(series->values)) return fmt::format("has a value of {} that is not a number", control.name);
  }
  for (const ProcessChoice& decision : process.decisions) {
    const NamedValue* chosen = by_name(profile.decisions, decision.name);
    if (chosen == nullptr || !std::isfinite(chosen->value)) return "has no value for the decision " + decision.name;
  }
  const std::string stray = stray_name(profile.controls, process.controls, "control");
  return stray.empty() ? stray_name(profile.decisions, process.decisions, "decision") : stray;
}

Simulation simulate(const Process& process, const Profile& profile, std::span<const double> fed, Sampling sampling) {
  Run run(process, profile, fed, sampling);
  return run.finish(run.initial_states());
}

Simulation simulate_from(const Process& process, const Profile& profile, std::vector<double> states) {
  return Run(process, profile, {}, Sampling::free).finish(std::move(states));
}

}  // namespace batchwright
