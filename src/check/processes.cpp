// Each task's operating conditions, and what its profile makes of its process.

#include <fmt/core.h>

#include <algorithm>

#include "check/review.hpp"
#include "plant/curve.hpp"

namespace batchwright::checking {
namespace {

constexpr double kSpanTolerance = 1e-4;
constexpr double kChoiceTolerance = 1e-6;

/// States differ by many orders of magnitude, so they get significant digits where times get decimals.
std::string digits(double value) { return fmt::format("{:.7g}", value); }

/// A thousandth, or less for a quantity that is always small.
double leeway(const Extremes& seen) { return std::min(1e-3, 1e-2 * std::max(std::abs(seen.low), std::abs(seen.high))); }

bool same_values(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(a, b, [](double x, double y) { return std::abs(x - y) <= 1e-6 * (1 + std::abs(x)); });
}

bool is_run_alike(const Profile& profile, const Profile& record) {
  const auto has_control = [&](const NamedSeries& control) {
    const auto own = std::ranges::find(profile.controls, control.name, &NamedSeries::name);
    return own != profile.controls.end() && same_values(own->values, control.values);
  };
  const auto has_decision = [&](const NamedValue& decision) {
    const auto own = std::ranges::find(profile.decisions, decision.name, &NamedValue::name);
    return own != profile.decisions.end() && same_values({own->value}, {decision.value});
  };
  return same_values(profile.time, record.time) && std::ranges::all_of(record.controls, has_control) &&
         std::ranges::all_of(record.decisions, has_decision);
}

class ProcessReview {
 public:
  ProcessReview(Review& review, Culprit culprit)
      : review_(review),
        culprit_(culprit),
        stage_(review.product_of(culprit.batch).recipe[culprit.stage]),
        task_(review.schedule.batches[culprit.batch].tasks[culprit.stage]),
        operation_(review.operation(culprit.batch, culprit.stage)) {}

  void run() const {
    check_conditions();
    if (!stage_.dynamics) return;
    const std::string& model = stage_.dynamics->model;
    if (!task_.profile) return flag("profile", model, "is a dynamic stage, but has no profile");
    if (!operation_.profile_fault.empty())
      return flag("profile", model, "has a profile that " + operation_.profile_fault);
    check_span(*task_.profile, model);
    check_choices(*task_.profile);
    if (!operation_.simulation) return;
    const Simulation& run = *operation_.simulation;
    if (run.divergence) {
      const std::string& state = operation_.process->names[run.divergence->state];
      return flag("divergence", state,
                  fmt::format("cannot follow its profile: {} into it, the state {} {}",
                              review_.length(run.divergence->time), state, run.divergence->cause));
    }
    check_limits(run);
    check_final(run);
    check_outcome(run, model);
  }

 private:
  void flag(const char* rule, const std::string& subject, const std::string& cause) const {
    review_.flag(rule, culprit_, subject, fmt::format("{} {}", review_.task_name(culprit_), cause));
  }

  void check_conditions() const {
    for (const auto& [name, listed] : task_.conditions) {
      const auto curve = stage_.conditions.find(name);
      if (curve == stage_.conditions.end()) {
        flag("conditions", name, fmt::format("lists the condition '{}', which its stage does not have", name));
        continue;
      }
      const double real = evaluate(curve->second, operation_.time);
      if (std::abs(listed - real) <= 1e-3 * std::abs(real) + 1e-6) continue;
      flag("conditions", name,
           fmt::format("lists {} as {}, but a time of {} takes {}", name, digits(listed),
                       review_.length(operation_.time), digits(real)));
    }
  }

  void check_span(const Profile& profile, const std::string& model) const {
    // A delay moves the end of a task under way, and leaves its profile as it was.
    const StartedTask* record = review_.started(culprit_.batch, culprit_.stage);
    if (record != nullptr && record->profile) {
      if (!is_run_alike(profile, *record->profile)) flag("progress", task_.unit, "is under way with another profile");
    } else if (std::abs(profile.time.back() - operation_.taken) > kSpanTolerance) {
      flag("profile", model,
           fmt::format("is processed for {}, but its profile lasts {}", review_.length(operation_.taken),
                       review_.length(profile.time.back())));
    }
  }

  void check_choice(const ProcessChoice& choice, double value, const std::string& when) const {
    if (value >= choice.min - kChoiceTolerance && value <= choice.max + kChoiceTolerance) return;
    flag("control", choice.name,
         fmt::format("sets {} to {}{}, outside its range of {} to {}", choice.name, digits(value), when,
                     digits(choice.min), digits(choice.max)));
  }

  void check_choices(const Profile& profile) const {
    for (const ProcessChoice& control : operation_.process->controls) {
      const auto& values = std::ranges::find(profile.controls, control.name, &NamedSeries::name)->values;
      const auto excess = [&](double value) { return std::max(control.min - value, value - control.max); };
      const auto worst = std::ranges::max_element(values, {}, excess);
      check_choice(control, *worst, " after " + review_.length(profile.time[worst - values.begin()]));
    }
    for (const ProcessChoice& decision : operation_.process->decisions) {
      check_choice(decision, std::ranges::find(profile.decisions, decision.name, &NamedValue::name)->value, "");
    }
  }

  void check_limits(const Simulation& run) const {
    for (const auto& [slot, min, max] : operation_.process->limits) {
      const Extremes& seen = run.extremes[slot];
      const std::string& name = operation_.process->names[slot];
      const auto report = [&](const char* verb, double value, double time, double limit) {
        flag("limit", name,
             fmt::format("lets {} {} to {} after {}, past its limit of {}", name, verb, digits(value),
                         review_.length(time), digits(limit)));
      };
      if (seen.low < min - leeway(seen) - 1e-4 * std::abs(min)) report("fall", seen.low, seen.low_at, min);
      if (seen.high > max + leeway(seen) + 1e-4 * std::abs(max)) report("rise", seen.high, seen.high_at, max);
    }
  }

  void check_final(const Simulation& run) const {
    for (const auto& [slot, min, max] : operation_.process->final) {
      const double value = run.values[slot];
      const double slack = std::max(leeway(run.extremes[slot]), 1e-7 * std::abs(value));
      if (std::isfinite(value) && value >= min - slack && value <= max + slack) continue;
      const std::string& name = operation_.process->names[slot];
      const bool low = value < min || std::isinf(max);
      flag("final", name,
           fmt::format("ends with {} at {}, but it must be at {} {}", name, digits(value), low ? "least" : "most",
                       digits(low ? min : max)));
    }
  }

  void check_outcome(const Simulation& run, const std::string& model) const {
    for (const auto& [name, value] :
         {std::pair{"amount", run.amount.value_or(0)}, {"cost", run.cost}, {"impact", run.impact}}) {
      if (!std::isfinite(value)) flag("profile", model, fmt::format("ends in states that give it no finite {}", name));
    }
  }

  Review& review_;
  Culprit culprit_;
  const Stage& stage_;
  const Task& task_;
  const Operation& operation_;
};

}  // namespace

void check_processes(Review& review) {
  if (review.operations.empty()) return;
  for (int batch = 0; batch < std::ssize(review.batches); ++batch) {
    if (!review.batches[batch].legible()) continue;
    const int stages = static_cast<int>(review.product_of(batch).recipe.size());
    for (int stage = 0; stage < stages; ++stage) ProcessReview(review, {batch, stage}).run();
  }
}

}  // namespace batchwright::checking
