#include "search/flow_list.hpp"

#include <algorithm>

namespace batchwright::search {
namespace {

/// The weight of a batch that is not its order's last in the list: it may still end last, on other units.
constexpr double kEarlierBatchShare = 0.05;

}  // namespace

FlowList::FlowList(const Problem& problem, const FlowModel& model, double due_weight, double deadline_weight)
    : problem_(problem),
      model_(model),
      deadline_weight_(deadline_weight),
      last_of_order_(problem.orders.size()),
      heads_((problem.batches.size() + 1) * model.vessels()),
      sums_(problem.batches.size() + 1),
      tails_(heads_.size()),
      released_(sums_.size()),
      trial_heads_(model.vessels()),
      trial_routes_(problem.batches.size() * model.route_size()),
      trial_last_(problem.orders.size()),
      times_(2 * static_cast<std::size_t>(model.route_size())) {
  for (const ProblemBatch& batch : problem.batches) {
    Dates& dates = dates_.emplace_back();
    if (batch.order == kNone) continue;
    const ProblemOrder& order = problem.orders[batch.order];
    dates = {due_weight > 0 ? order.due : kNever, order.deadline, due_weight * order.weight,
             order.batches > 1 ? batch.order : kNone, 1.0 / order.batches};
    dated_ = dated_ || dates.due != kNever || dates.deadline != kNever;
    grouped_ = grouped_ || (dates.due != kNever && dates.order != kNone);
  }
  std::copy(model.opening().begin(), model.opening().end(), heads_.begin());
  std::copy(model.closing().begin(), model.closing().end(), tails_.end() - model.vessels());
}

void FlowList::assign(Choices choices) {
  choices_ = std::move(choices);
  heads_known_ = 0;
  tails_known_ = size();
  for (int position = 0; position < size(); ++position) {
    if (const int order = dates_[batch_at(position)].order; order != kNone) last_of_order_[order] = position;
  }
}

void FlowList::assign(std::vector<int> order) {
  assign({std::move(order), std::vector<const Way*>(trial_routes_.size())});
  for (int position = 0; position < size(); ++position)
    model_.choose(batch_at(position), heads_at(position), {}, route(batch_at(position)));
}

bool FlowList::completes_order(int position) const {
  if (!grouped_) return true;
  const int order = dates_[batch_at(position)].order;
  return order == kNone || last_of_order_[order] == position;
}

void FlowList::add(int batch, const Way* const* way, bool completes, FlowModel::Head* heads, Sums& sums) {
  ++effort_;
  const Tick end = model_.append(batch, way, heads, times_.data(), sums.work);
  if (!dated_) return;
  const Dates& dates = dates_[batch];
  sums.lateness +=
      (completes ? 1 : kEarlierBatchShare) * dates.weight * static_cast<double>(std::max<Tick>(0, end - dates.due)) +
      deadline_weight_ * static_cast<double>(std::max<Tick>(0, end - dates.deadline));
}

FlowModel::Head* FlowList::heads_at(int cut) {
  const auto width = static_cast<std::size_t>(model_.vessels());
  for (; heads_known_ < cut; ++heads_known_) {
    FlowModel::Head* next = &heads_[(heads_known_ + 1) * width];
    std::copy_n(next - width, width, next);
    const int batch = batch_at(heads_known_);
    add(batch, route(batch), completes_order(heads_known_), next, sums_[heads_known_ + 1] = sums_[heads_known_]);
  }
  return &heads_[cut * width];
}

const FlowModel::Tail* FlowList::tails_at(int cut) {
  const auto width = static_cast<std::size_t>(model_.vessels());
  for (; tails_known_ > cut; --tails_known_, ++effort_) {
    FlowModel::Tail* earlier = &tails_[(tails_known_ - 1) * width];
    std::copy_n(earlier + width, width, earlier);
    const int batch = batch_at(tails_known_ - 1);
    released_[tails_known_ - 1] =
        std::max(released_[tails_known_], model_.prepend(batch, route(batch), end_, earlier, times_.data()));
  }
  return &tails_[cut * width];
}

FlowList::Reading FlowList::reading(const FlowModel::Head* heads, const Sums& sums, int cut) {
  Reading result{sums};
  const FlowModel::Tail* tails = tails_at(cut);
  result.makespan = std::max(released_[cut], model_.join(heads, tails));
  return result;
}

FlowList::Reading FlowList::read(int cut) {
  const FlowModel::Head* heads = heads_at(cut);
  return reading(heads, sums_[cut], cut);
}

std::optional<FlowList::Reading> FlowList::try_out(int first, const std::vector<Entry>& entries, FlowModel::Taste taste,
                                                   Patience patience) {
  const int count = static_cast<int>(entries.size());
  std::copy_n(heads_at(first), model_.vessels(), trial_heads_.begin());
  Sums sums = sums_[first];
  for (int at = 0; grouped_ && at < count; ++at) {
    const int order = dates_[entries[at].batch].order;
    if (order != kNone) trial_last_[order] = last_of_order_[order] < first + count ? first + at : last_of_order_[order];
  }
  for (int at = 0; at < count; ++at) {
    const int batch = entries[at].batch;
    const Way** way = route(batch);
    if (entries[at].rechosen) {
      way = &trial_routes_[static_cast<std::size_t>(at) * model_.route_size()];
      model_.choose(batch, trial_heads_.data(), taste, way);
      ++effort_;
    }
    const bool completes = !grouped_ || dates_[batch].order == kNone || trial_last_[dates_[batch].order] == first + at;
    add(batch, way, completes, trial_heads_.data(), sums);
    if (const int cut = first + at + 1; cut >= patience.cut && sums.lateness - sums_[cut].lateness > patience.lateness)
      return std::nullopt;
  }
  return reading(trial_heads_.data(), sums, first + count);
}

void FlowList::keep(int first, const std::vector<Entry>& entries) {
  for (int at = 0; const Entry& entry : entries) {
    choices_.order[first + at] = entry.batch;
    if (entry.rechosen)
      std::copy_n(&trial_routes_[static_cast<std::size_t>(at) * model_.route_size()], model_.route_size(),
                  route(entry.batch));
    if (const int order = dates_[entry.batch].order; grouped_ && order != kNone)
      last_of_order_[order] = trial_last_[order];
    ++at;
  }
  heads_known_ = std::min(heads_known_, first);
  tails_known_ = std::max(tails_known_, first + static_cast<int>(entries.size()));
}

void FlowList::take_stock(std::vector<double>& weights) {
  if (model_.has_hours()) {
    end_ = read(size()).makespan;
    tails_known_ = size();
  }
  weights.assign(size() + 1, 0);
  if (!dated_) return;
  heads_at(size());
  for (int position = size(); position-- > 0;) {
    const Dates& dates = dates_[batch_at(position)];
    const bool late = sums_[position + 1].lateness > sums_[position].lateness && completes_order(position);
    weights[position] = weights[position + 1] + (!late ? 0 : dates.due != kNever ? dates.weight : deadline_weight_);
  }
}

std::vector<double> FlowList::workloads() {
  std::vector<double> loads(model_.vessels());
  for (int position = 0; position < size(); ++position) {
    const FlowModel::Head* const heads = heads_at(position);
    for (const Way** way = route(batch_at(position)); *way != nullptr; ++way)
      loads[(*way)->vessel] +=
          (*way)->cleaning[heads[(*way)->vessel].product] + (*way)->before + (*way)->busy + (*way)->after;
  }
  return loads;
}

Plan FlowList::plan_of(const Choices& choices) {
  Plan plan{.tasks = std::vector<PlannedTask>(problem_.tasks.size())};
  trial_heads_ = model_.opening();
  std::int64_t work = 0;
  for (int rank = 0; const int batch : choices.order) {
    const Way* const* way = &choices.routes[static_cast<std::size_t>(batch) * model_.route_size()];
    model_.append(batch, way, trial_heads_.data(), times_.data(), work);
    PlannedTask* task = &plan.tasks[problem_.batches[batch].first_task];
    for (int at = 0; way[at] != nullptr; ++at) {
      if (way[at]->vessel >= problem_.units) {
        (task - 1)->tank = way[at]->vessel;
        continue;
      }
      const Tick done = times_[at] + way[at]->busy;
      *task++ = {
          way[at]->vessel, kNone, times_[at], done, way[at]->tie == Tie::free ? done : times_[at + 1], rank, rank};
    }
    ++rank;
  }
  return plan;
}

}  // namespace batchwright::search
