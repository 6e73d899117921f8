#include "search/beam_guide.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace batchwright::search {
namespace {

/// The first step of a price, in a batch's time on the busiest unit, for a product that comes a whole list too late.
constexpr double kLearning = 1.3;
/// How far a unit's load moves towards that of a finished list, which includes its cleanings.
constexpr double kLoadLearning = 0.2;
/// The charge on how late a batch is wanted. It keeps a list from using up time on what could wait.
constexpr double kDateOrder = 0.006;

}  // namespace

/// Calls `action(unit, time, lead)`. The units of a stage share a batch's time so as to be done together.
template <class Action>
void BeamGuide::for_each_mode(const Kind& kind, const Action& action) const {
  Tick lead = 0;
  for (const ProblemStage& stage : problem_.products[problem_.batches[kind.batches[0]].product].stages) {
    double rate = 0;
    for (const Mode& mode : stage.modes) rate += 1 / static_cast<double>(1 + stage.load + mode.time);
    for (const Mode& mode : stage.modes) action(mode.unit, 1 / rate, lead);
    lead += stage.load + std::ranges::min_element(stage.modes, {}, &Mode::time)->time;
  }
}

BeamGuide::BeamGuide(const Problem& problem, const FlowList& list)
    : problem_(problem),
      list_(list),
      loads_(problem.units),
      leads_(problem.units),
      terms_(problem.units),
      typical_time_(mean_task_time(problem)) {
  for (const ProblemProduct& product : problem.products) {
    kind_of_.push_back(static_cast<int>(kinds_.size()));
    if (product.most == 0) continue;
    Kind& kind = kinds_.emplace_back();
    for (int batch = product.first_batch; batch < product.first_batch + product.most; ++batch)
      kind.batches.push_back(batch);
    std::ranges::stable_sort(
        kind.batches, {}, [&](int batch) { return std::pair(list.wanted_by(batch), problem.batches[batch].release); });
    for (const ProblemStage& stage : product.stages)
      kind.passage += static_cast<Time>(stage.load + std::ranges::min_element(stage.modes, {}, &Mode::time)->time);
    for_each_mode(kind, [&](int unit, double time, Tick lead) {
      loads_[unit] += time * product.most;
      leads_[unit] += time * product.most * static_cast<double>(lead);
    });
    for (const int batch : kind.batches) {
      if (list.wanted_by(batch) != kNever) last_date_ = std::max(last_date_, list.wanted_by(batch));
    }
    undone_.emplace_back(product.most + 1);
  }
  pace_ = *std::ranges::max_element(loads_) / static_cast<double>(problem.batches.size());
  for (int unit = 0; unit < problem.units; ++unit) leads_[unit] /= std::max(1.0, loads_[unit]);
}

void BeamGuide::lean(const Leanings& leanings) {
  leanings_ = leanings;
  const double highest = *std::ranges::max_element(loads_);
  double total = 0;
  std::vector<double> weights;
  weights.reserve(loads_.size());
  for (const double load : loads_) total += weights.emplace_back(std::pow(load / highest, leanings.focus));
  sharpness_ = static_cast<float>(1 / (leanings.softness * typical_time_));
  offsets_.clear();
  for (int unit = 0; unit < problem_.units; ++unit)
    offsets_.push_back(
        static_cast<float>(std::log(weights[unit] / total + 1e-9) - leanings.lead * leads_[unit] * sharpness_));
  const float top = *std::ranges::max_element(offsets_);
  for (float& offset : offsets_) offset -= top;
  for (Kind& kind : kinds_) {
    kind.price = kind.bonus;
    for_each_mode(kind, [&](int unit, double time, Tick) { kind.price += weights[unit] / total * time; });
  }
}

BeamGuide::Leanings BeamGuide::usual_leanings() {
  return {.lead = 1.2, .softness = 1.5, .focus = 0.7, .urgency = 0.2, .wait = 20};
}

BeamGuide::Leanings BeamGuide::within_reason(Leanings own) {
  return {std::clamp(own.lead, 0.5, 3.0), std::clamp(own.softness, 0.5, 10.0), std::clamp(own.focus, 0.2, 5.0),
          std::clamp(own.urgency, 0.01, 10.0), std::clamp(own.wait, 3.0, 300.0)};
}

void BeamGuide::learn(const std::vector<int>& order, const std::vector<double>& loads) {
  if (list_.dated()) return;
  for (int unit = 0; unit < problem_.units; ++unit) loads_[unit] = std::lerp(loads_[unit], loads[unit], kLoadLearning);
  const double step = kLearning * pace_ / std::sqrt(++lessons_);
  for (double position = 0.5; const int batch : order) {
    Kind& kind = kinds_[kind_of_[problem_.batches[batch].product]];
    kind.bonus +=
        step * (position++ / static_cast<double>(order.size()) - 0.5) / static_cast<double>(kind.batches.size());
  }
}

void BeamGuide::move_to(Time now) {
  now_ = now;
  ++moves_;
}

float BeamGuide::term(int unit, Time free) const {
  constexpr float kLargestExponent = 60;
  return std::exp(
      std::clamp(static_cast<float>(free - level_) * sharpness_ + offsets_[unit], -kLargestExponent, kLargestExponent));
}

void BeamGuide::take_up(const FlowModel::Head* heads) {
  level_ = std::numeric_limits<Time>::min();
  for (int unit = 0; unit < problem_.units; ++unit)
    level_ = std::max(level_, heads[unit].free + static_cast<Time>(offsets_[unit] / sharpness_));
  sum_ = 0;
  for (int unit = 0; unit < problem_.units; ++unit) sum_ += terms_[unit] = term(unit, heads[unit].free);
}

double BeamGuide::used_up(const FlowModel::Head* heads, const FlowModel::Way* const* route) const {
  float sum = sum_;
  for (; *route != nullptr; ++route) {
    if (const int unit = (*route)->vessel; unit < problem_.units) sum += term(unit, heads[unit].free) - terms_[unit];
  }
  return level_ + static_cast<double>(std::log(sum) / sharpness_);
}

double BeamGuide::charge(int kind, int batch, Time end) const {
  if (!list_.dated()) return -kinds_[kind].price;
  const auto wanted = static_cast<double>(std::min(list_.wanted_by(batch), last_date_));
  return leanings_.urgency * list_.own_lateness(batch, end) + kDateOrder * wanted - kinds_[kind].price;
}

double BeamGuide::undone(int kind, int taken) {
  Known& known = undone_[kind][taken];
  if (known.move == moves_) return known.value;
  const Kind& own = kinds_[kind];
  known = {moves_};
  const auto end = static_cast<Tick>(now_ + own.passage + leanings_.wait * pace_);
  for (auto batch = own.batches.begin() + taken; batch != own.batches.end() && list_.wanted_by(*batch) < end; ++batch)
    known.value += leanings_.urgency * list_.own_lateness(*batch, end);
  return known.value;
}

}  // namespace batchwright::search
