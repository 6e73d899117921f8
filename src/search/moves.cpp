#include "search/moves.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace batchwright::search {
namespace {

/// Plants of so few batches can afford wild moves, and need them to reach every schedule.
constexpr int kFewBatches = 8;
/// The price of a vessel's time is drawn from this share of the makespan's down through so many halvings.
constexpr double kDearestTick = 0.35;
constexpr double kTickHalvings = 4;
/// Batches in a row of one product, in the first schedule.
constexpr int kFirstCampaign = 4;
/// Batches taken out in one move, and the chance of each further one.
constexpr int kMostRemoved = 6;
constexpr double kAnotherRemoved = 0.55;
/// The chances that they come from anywhere, and from a run on one vessel.
constexpr double kAnywhere = 0.15;
constexpr double kInARun = 0.35;
/// A place is looked for in a stretch as long as so many batches take.
constexpr double kBatchesInReach = 30;

/// Whether some batch keeps its unit until the next takes it.
bool holds_units(const Problem& problem) {
  return std::any_of(problem.products.begin(), problem.products.end(), [](const ProblemProduct& product) {
    return std::any_of(product.stages.begin(), product.stages.end(),
                       [](const ProblemStage& stage) { return stage.link != Link::store && stage.link != Link::last; });
  });
}

/// How far the other batches' pinned tasks are past their pins.
Tick past_other_pins(const Draft& draft, int batch) {
  Tick past = 0;
  for (const int index : draft.layout().capped) {
    const Visit& visit = draft[index];
    if (visit.batch != batch && visit.vessel != kNone)
      past += std::max<Tick>(0, visit.in - draft.layout().ceiling[index]);
  }
  return past;
}

bool contains(const std::vector<int>& batches, int batch) {
  return std::find(batches.begin(), batches.end(), batch) != batches.end();
}

}  // namespace

Moves::Moves(const Layout& layout, Judge& judge, Dice& dice)
    : layout_(layout), problem_(layout.problem), judge_(judge), dice_(dice), insertion_(layout, judge, dice) {
  for (int product = 0; product < problem_.idle(); ++product) {
    if (problem_.products[product].most > problem_.products[product].fewest) optional_products_.push_back(product);
  }
  has_flags_ = problem_.history || std::any_of(problem_.vessels.begin(), problem_.vessels.end(),
                                               [](const ProblemVessel& vessel) { return vessel.clean_every > 0; });
  for (const Burden& burden : problem_.cleaning_burdens) {
    has_flags_ = has_flags_ || *std::min_element(burden.entries.begin(), burden.entries.end()) < 0;
  }
  has_flags_ =
      has_flags_ || (layout.floor_rules && std::count(layout.revisits.begin(), layout.revisits.end(), true) > 0);
  set_time_price();
}

/// What a vessel's time is worth cannot be read off the goal, least of all under a horizon, so it is drawn anew.
void Moves::set_time_price() {
  const Urgency& urgency = judge_.urgency();
  const double soft = urgency.makespan + urgency.tardiness;
  if (judge_.prices.burdens_matter && (soft > 0 || judge_.has_hard_limits())) {
    judge_.prices.tick = (soft > 0 ? soft : 0.5 * urgency.hard) * std::exp2(-6 * dice_.fraction());
  } else {
    judge_.prices.tick = kDearestTick * std::exp2(-kTickHalvings * dice_.fraction()) *
                         (soft > 0                       ? soft
                          : judge_.prices.burdens_matter ? 1e-3 * urgency.hard
                                                         : urgency.hard);
  }
}

void Moves::choose_first_methods(Draft& draft) const {
  if (!problem_.cleaning_per_batch || problem_.methods.empty()) return;
  std::vector<double> total(problem_.methods.size());
  std::vector<int> count(problem_.methods.size());
  for (int option = 0; option < std::ssize(problem_.cleaning_options); ++option) {
    const int method = problem_.cleaning_options[option].method;
    if (method == kNone) continue;
    total[method] += draft.cleaning_price(option);
    ++count[method];
  }
  int best = 0;
  for (int method = 1; method < std::ssize(total); ++method) {
    if (count[best] == 0 || (count[method] > 0 && total[method] / count[method] < total[best] / count[best]))
      best = method;
  }
  for (int index = 0; index < std::ssize(layout_.blank); ++index) {
    draft[index].batch_method = static_cast<std::int16_t>(best);
    if (draft[index].leg != kNone) draft.touch(index);
  }
  draft.settle();
}

bool Moves::insert(Draft& draft, int batch, const Reach& reach) {
  const int routes = insertion_.find(draft, batch, reach);
  const Tick past_pins = reach.spares_pins ? past_other_pins(draft, batch) : 0;
  for (int rank = 0; rank < routes; ++rank) {
    insertion_.apply(draft, rank);
    const bool timed = reach.at_end ? judge_.timing().update(draft) : judge_.time(draft);
    if (timed && (!reach.spares_pins || past_other_pins(draft, batch) <= past_pins)) return true;
    draft.remove(batch);
    draft.settle();
    // What a failed run has left is no base for the next.
    if (!judge_.retime(draft)) return false;
  }
  return false;
}

bool Moves::add_in_order(Draft& draft, const std::vector<int>& batches, bool at_end,
                         const std::function<bool()>& stop) {
  // Behind everything else a batch is in no one's way, so that place is the one to fall back on.
  const bool last_only = at_end && (problem_.same_sequence || layout_.floor_rules || holds_units(problem_));
  for (const int batch : batches) {
    if (stop()) return false;
    const Reach last{.at_end = true, .last_only = true};
    if (!insert(draft, batch, {.at_end = at_end, .last_only = last_only, .spares_pins = !at_end}) &&
        (last_only || !insert(draft, batch, last))) {
      // Two stages on one unit may fit between its downtimes only apart.
      for (int index = layout_.first_visit[batch]; index <= layout_.last_visit(batch); ++index)
        draft[index].returns |= !draft[index].started;
      insert(draft, batch, last);
    }
    if (!at_end) draft.sort_by_time();
  }
  // Crews are handed out anew by a run from nothing, so the times of a draft built at the end are kept as they are.
  return at_end ? judge_.timing().update(draft) : judge_.retime(draft);
}

double Moves::work_to_complete(const Draft& draft) const {
  double missing = 0;
  for (int batch = 0; batch < layout_.batches(); ++batch)
    missing += !draft.has(batch) && problem_.batches[batch].required ? 1 : 0;
  return missing * layout_.batch_visits * (layout_.floor_rules ? 4 : 1);
}

bool Moves::complete(Draft& draft, const std::function<bool()>& stop, double most_work) {
  struct Pressing {
    Tick pinned = kNever;
    Tick wanted_by = kNever;
    Tick release = 0;
    double share = 0;
    int batch = 0;
  };
  std::vector<Pressing> missing;
  std::vector<double> offsets(problem_.products.size());
  for (double& offset : offsets) offset = dice_.fraction();
  for (int batch = 0; batch < layout_.batches(); ++batch) {
    const ProblemBatch& own = problem_.batches[batch];
    if (draft.has(batch) || !own.required) continue;
    // Like batches go in campaigns, which are spread evenly.
    const ProblemProduct& product = problem_.products[own.product];
    const int campaign = problem_.tables.empty() ? 1 : kFirstCampaign;
    const int campaigns = (product.fewest + campaign - 1) / campaign;
    const int number = (batch - product.first_batch) / campaign;
    Pressing entry{.release = own.release, .share = (number + offsets[own.product]) / campaigns, .batch = batch};
    if (own.order != kNone) {
      const ProblemOrder& order = problem_.orders[own.order];
      entry.wanted_by = std::min(order.deadline, judge_.urgency().makespan > 0 ? kNever : order.due);
    }
    for (int index = layout_.first_visit[batch]; index <= layout_.last_visit(batch); ++index) {
      entry.pinned = std::min(entry.pinned, draft[index].started ? draft[index].in : layout_.ceiling[index]);
    }
    missing.push_back(entry);
  }
  std::sort(missing.begin(), missing.end(), [](const Pressing& a, const Pressing& b) {
    return std::tie(a.pinned, a.wanted_by, a.release, a.share, a.batch) <
           std::tie(b.pinned, b.wanted_by, b.release, b.share, b.batch);
  });
  std::vector<int> batches;
  batches.reserve(missing.size());
  for (const Pressing& entry : missing) batches.push_back(entry.batch);
  return add_in_order(draft, batches, work_to_complete(draft) > most_work, stop);
}

/// A batch of an order that is late, if one turns up; else any that is made.
int Moves::pressing_batch(const Draft& draft) {
  for (int tries = 0; tries < 20; ++tries) {
    const ProblemOrder& order = dice_.pick(problem_.orders);
    const Tick limit = std::min(order.deadline, judge_.urgency().tardiness > 0 ? order.due : kNever);
    if (order.batches == 0 || completion_of(draft, order) <= limit) continue;
    const int batch = order.first_batch + dice_.below(order.batches);
    if (draft.has(batch)) return layout_.last_visit(batch);
  }
  return any_visit(draft, false);
}

/// Batches that have to do with each other: a run on one vessel, or a walk from one to its neighbours.
void Moves::choose_batches(const Draft& draft, const Score& score) {
  const bool late = score.excess > 0 || (judge_.urgency().tardiness > 0 && score.totals.tardiness > 0);
  int index = late && !problem_.orders.empty() && dice_.chance(0.3) ? pressing_batch(draft) : any_visit(draft, false);
  int count = 1;
  while (count < kMostRemoved && dice_.chance(kAnotherRemoved)) ++count;
  const double kind = dice_.fraction();
  for (int tries = 0; index != kNone && std::ssize(removed_) < count && tries < 4 * count; ++tries) {
    const int batch = draft[index].batch;
    if (batch != kNone && draft.has(batch) && !draft[layout_.last_visit(batch)].started && !contains(removed_, batch))
      removed_.push_back(batch);
    if (batch == kNone || kind < kAnywhere) {
      index = any_visit(draft, false);
    } else if (kind < kAnywhere + kInARun) {
      index = draft[index].next;
    } else {
      const int other =
          layout_.first_visit[batch] + dice_.below(layout_.first_visit[batch + 1] - layout_.first_visit[batch]);
      if (draft[other].vessel != kNone) index = dice_.chance(0.5) ? draft[other].next : draft[other].prev;
    }
  }
  added_ = removed_;
}

void Moves::change_counts(const Draft& draft, const Score& score) {
  const auto add_first_absent = [&](int first, int count, bool required) {
    const int offset = required ? dice_.below(count) : 0;
    for (int step = 0; step < count; ++step) {
      const int batch = first + (offset + step) % count;
      if (draft.has(batch) || contains(added_, batch) || problem_.batches[batch].required != required) continue;
      added_.push_back(batch);
      return;
    }
  };
  if (score.missing > 0) add_first_absent(0, layout_.batches(), true);
  if (optional_products_.empty() || (!removed_.empty() && dice_.chance(0.5))) return;
  const double kind = dice_.fraction();
  if (kind < 0.6) {
    const ProblemProduct& product = problem_.products[dice_.pick(optional_products_)];
    for (int drops = dice_.chance(0.2) ? 1 + dice_.below(product.most - product.fewest) : 1,
             batch = product.first_batch + product.most;
         drops > 0 && batch-- > product.first_batch + product.fewest;) {
      if (!draft.has(batch) || (batch > product.first_batch + product.fewest && dice_.chance(0.3))) continue;
      if (!contains(removed_, batch)) removed_.push_back(batch);
      std::erase(added_, batch);
      drops = std::min(drops, kFewBatches) - 1;
    }
  }
  for (bool more = kind > 0.25; more; more = dice_.chance(0.3)) {
    const ProblemProduct& product = problem_.products[dice_.pick(optional_products_)];
    add_first_absent(product.first_batch, product.most, false);
  }
}

Reach Moves::reach_for(const Draft& draft, int batch, Tick was, double noise) {
  Reach reach{.noise = noise};
  if (dice_.chance(layout_.batches() <= kFewBatches ? 0.3 : 0.01)) {
    reach.noise = 3 * dice_.fraction();
    reach.reckless = true;
  }
  if (judge_.running() != nullptr && dice_.chance(0.5)) reach.homing = dice_.fraction();
  const double share = kBatchesInReach / layout_.batches();
  if (share < 1 && layout_.edges == nullptr) {
    const auto end = static_cast<double>(end_of(draft));
    const int order = problem_.batches[batch].order;
    const Tick due = order == kNone ? kNever : std::min(problem_.orders[order].due, problem_.orders[order].deadline);
    const double kind = dice_.fraction();
    const double centre = kind < 0.5 && was != kNever   ? static_cast<double>(was)
                          : kind < 0.8 && due != kNever ? std::min(end, static_cast<double>(due)) - share * end / 2
                                                        : end * dice_.fraction();
    reach.from = static_cast<Tick>(centre - share * end / 2);
    reach.to = static_cast<Tick>(centre + share * end / 2);
  }
  return reach;
}

bool Moves::reinsert(Draft& draft, const Score& score, double noise) {
  removed_.clear();
  choose_batches(draft, score);
  change_counts(draft, score);
  if (removed_.empty() && added_.empty()) return false;
  dice_.shuffle(added_);
  if (judge_.urgency().tardiness > 0 && dice_.chance(0.5)) {
    const auto due = [&](int batch) {
      const int order = problem_.batches[batch].order;
      return order == kNone ? kNever : problem_.orders[order].due;
    };
    std::stable_sort(added_.begin(), added_.end(), [&](int a, int b) { return due(a) < due(b); });
  }
  old_starts_.clear();
  for (const int batch : added_)
    old_starts_.push_back(draft.has(batch) ? draft[layout_.first_visit[batch]].in : kNever);
  for (const int batch : removed_) draft.remove(batch);
  for (const int batch : added_) {
    const bool fresh = dice_.chance(0.15);
    for (int index = layout_.first_visit[batch]; fresh && index <= layout_.last_visit(batch); ++index) {
      if (draft[index].started) continue;
      draft[index].cleans_early = false;
      draft[index].cleans_first = !problem_.capacities.empty() && !layout_.revisable && dice_.chance(0.5);
      draft[index].returns = has_flags_ && dice_.chance(0.3);
      draft[index].method = kAnyMethod;
    }
    if (fresh && problem_.cleaning_per_batch && !problem_.methods.empty()) {
      draft.set_method(layout_.first_visit[batch], dice_.below(std::ssize(problem_.methods)));
    }
  }
  draft.settle();
  if (!judge_.time(draft) && !judge_.retime(draft)) return false;
  // Batches that are taken out together are looked for in one stretch, so that a campaign can move as one.
  Reach reach;
  for (std::size_t at = 0; at < added_.size(); ++at) {
    if (at == 0 || dice_.chance(0.5)) reach = reach_for(draft, added_[at], old_starts_[at], noise);
    if (!insert(draft, added_[at], reach)) return false;
    if (at + 1 < added_.size()) draft.sort_by_time();
  }
  return true;
}

bool Moves::try_one(Draft& draft, const Score& score, double noise) {
  set_time_price();
  const bool choices = has_flags_ || problem_.methods.size() > 1 || !problem_.capacities.empty();
  return dice_.chance(layout_.batches() <= kFewBatches ? 0.4
                      : choices                        ? 0.25
                                                       : 0.2)
             ? tweak(draft)
             : reinsert(draft, score, noise);
}

}  // namespace batchwright::search
