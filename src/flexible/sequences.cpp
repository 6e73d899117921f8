#include "flexible/sequences.hpp"

#include <algorithm>
#include <tuple>

#include "flexible/levels.hpp"

namespace batchwright::flexible {
namespace {

using search::Visit;

constexpr double kChangeTimes = 0.25;
constexpr double kChangeTimesAlone = 0.4;
constexpr double kChangeProposal = 0.5;

bool never() { return false; }

}  // namespace

Sequences::Sequences(const Job& job, search::Dice& dice)
    : job_(job),
      dice_(dice),
      proposed_(job.problem),
      layout_(proposed_),
      judge_(layout_, job.goal),
      moves_(layout_, judge_, dice),
      current_(layout_, judge_.prices),
      trial_(current_),
      times_matter_(layout_.floor_rules || layout_.legs() < std::ssize(layout_.blank) - layout_.vessels()) {
  if (job.running != nullptr) judge_.stay_close_to(*job.running);
  for (const Tariff& tariff : job.tariffs.all()) propose(tariff, tariff.shortest);
}

const Tariff* Sequences::tariff_of(const Visit& visit) const {
  return visit.vessel == kNone || visit.tank || visit.started ? nullptr : job_.tariffs.of_mode(visit.task, visit.mode);
}

void Sequences::propose(const Tariff& tariff, Tick time) {
  Mode& mode = proposed_.products[tariff.product].stages[tariff.stage].modes[tariff.mode];
  if (mode.time == time && mode.spare == 0) return;
  mode = {mode.unit, time, tariff.burden(time)};
}

void Sequences::set_time(int visit, Tick time) {
  Visit& own = trial_[visit];
  if (own.busy == own.stage->load + time) return;
  own.busy = own.stage->load + time;
  trial_.touch(visit);
  if (own.down != kNone) trial_.touch(own.down);
}

void Sequences::set_times(const Plan& plan) {
  for (int index = 0; index < layout_.batch_visits; ++index) {
    const Tariff* tariff = tariff_of(trial_[index]);
    if (tariff == nullptr) continue;
    set_time(index,
             std::clamp(processing_time(job_.problem, plan, trial_[index].task), tariff->shortest, tariff->longest));
  }
  trial_.settle();
}

bool Sequences::take(const Plan& plan) {
  trial_ = search::Draft(layout_, judge_.prices);
  moves_.choose_first_methods(trial_);
  search::take_decisions(plan, trial_);
  set_times(plan);
  if (!judge_.retime(trial_) || !moves_.complete(trial_, never)) return false;
  trial_score_ = judge_.finish(trial_);
  return true;
}

void Sequences::accept(const Plan& retimed) {
  trial_.sort_by_time();
  current_ = trial_;
  current_score_ = trial_score_;
  set_times(retimed);
  if (!proposed_.capacities.empty()) {
    // Resources go out in the order of the last known times.
    for (int index = 0; index < layout_.batch_visits; ++index) {
      Visit& visit = trial_[index];
      if (visit.vessel != kNone)
        visit.in = visit.tank ? retimed.tasks[visit.task].unload : retimed.tasks[visit.task].load;
    }
    trial_.sort_by_time();
  }
  if (judge_.retime(trial_)) {
    const search::Score score = judge_.finish(trial_);
    if (score.clashes <= current_score_.clashes && score.strain <= current_score_.strain) {
      trial_.sort_by_time();
      std::swap(current_, trial_);
      current_score_ = score;
    }
  }
  ranged_.clear();
  for (int index = 0; index < layout_.batch_visits; ++index) {
    const Visit& visit = current_[index];
    if (const Tariff* tariff = tariff_of(visit)) {
      ranged_.push_back(index);
      if (job_.problem.products[visit.product].most == 1) propose(*tariff, visit.busy - visit.stage->load);
    }
  }
}

void Sequences::aim(const Totals& totals, double price_of_time) {
  judge_.aim_at(with_price_of_time(job_.goal, price_of_time));
  judge_.weigh(totals, 1);
}

Tick Sequences::any_time(const Tariff& tariff) {
  const double kind = dice_.fraction();
  if (kind < 0.6) return kind < 0.4 ? tariff.shortest : tariff.longest;
  return tariff.shortest + static_cast<Tick>(dice_.fraction() * static_cast<double>(tariff.longest - tariff.shortest));
}

/// Retiming keeps each task in its shift, and needs a sequence that can be timed: other times lead to other such.
bool Sequences::change_times() {
  do {
    const int index = dice_.pick(ranged_);
    set_time(index, any_time(*tariff_of(trial_[index])));
  } while (dice_.chance(0.5));
  trial_.settle();
  return judge_.retime(trial_);
}

void Sequences::change_proposal() {
  if (ranged_.empty() || dice_.chance(0.25)) {
    const Tariff& tariff = dice_.pick(job_.tariffs.all());
    propose(tariff, any_time(tariff));
  } else {
    const Visit& visit = current_[dice_.pick(ranged_)];
    propose(*tariff_of(visit), visit.busy - visit.stage->load);
  }
}

/// Like batches that have only traded places make no difference.
bool Sequences::differs() const {
  const auto kind = [this](const Visit& visit) {
    const ProblemBatch& batch = proposed_.batches[visit.batch];
    return std::tuple(visit.stage, batch.order, batch.named.empty() ? kNone : visit.batch, visit.stays,
                      layout_.floor_rules ? visit.in : 0, layout_.floor_rules ? visit.out : 0);
  };
  std::vector<int> twin(proposed_.batches.size(), kNone);
  for (int vessel = 0; vessel < layout_.vessels(); ++vessel) {
    const Visit* one = &current_[layout_.opening(vessel)];
    const Visit* other = &trial_[layout_.opening(vessel)];
    while (true) {
      one = &current_[one->next];
      other = &trial_[other->next];
      if (one->option != other->option || (one->batch == kNone) != (other->batch == kNone)) return true;
      if (one->batch == kNone) break;
      if (twin[one->batch] == kNone) twin[one->batch] = other->batch;
      if (twin[one->batch] != other->batch || kind(*one) != kind(*other)) return true;
    }
  }
  return trial_score_.clashes != current_score_.clashes;
}

bool Sequences::has_same_counts() const {
  return std::ranges::all_of(proposed_.products, [this](const ProblemProduct& product) {
    int more = 0;
    for (int batch = product.first_batch + product.fewest; batch < product.first_batch + product.most; ++batch)
      more += static_cast<int>(trial_.has(batch)) - static_cast<int>(current_.has(batch));
    return more == 0;
  });
}

bool Sequences::vary(double noise, bool keep_counts) {
  trial_ = current_;
  if (!job_.tariffs.all().empty() && dice_.chance(kChangeProposal)) change_proposal();
  const bool new_times = times_matter_ && !ranged_.empty() && dice_.chance(kChangeTimes);
  if (new_times && !change_times()) return false;
  const bool alone = new_times && layout_.floor_rules && dice_.chance(kChangeTimesAlone);
  if (!alone && !moves_.try_one(trial_, current_score_, noise)) return false;
  if (keep_counts && !has_same_counts()) return false;
  trial_score_ = judge_.finish(trial_);
  return differs();
}

}  // namespace batchwright::flexible
