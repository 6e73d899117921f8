// Timing where later can be better: orders that would be early, and tasks that the running schedule starts later.
// Neither gets worse for being later, up to its due date or its old start, so each is held back as far as its slack
// allows. Without floor rules that is the best timing of the decisions.

#include <algorithm>

#include "search/judge.hpp"

namespace batchwright::search {
namespace {

/// The most visits times wishes for which each wish is bisected on its own.
constexpr std::int64_t kMostToBisect = 400;
constexpr int kHalvings = 3;

Tick time_of(const Draft& draft, const Delayed& delay) {
  return delay.what == Delayed::out ? draft[delay.visit].out : draft[delay.visit].in;
}

}  // namespace

std::vector<Delayed> Judge::wishes_of(const Draft& draft) {
  std::vector<Delayed> wishes;
  const auto wish = [&](Delayed delay) {
    if (delay.until > time_of(draft, delay)) wishes.push_back(delay);
  };
  slack_.measure(draft, slack_limits(draft));
  for (const ProblemOrder& order : problem_.orders) {
    if (!earliness_ || order.due == kNever || order.weight == 0 || completion_of(draft, order) >= order.due) continue;
    // One batch decides when the order is complete: the one that can be latest.
    Delayed latest{.until = -1, .what = Delayed::out};
    for (int batch = order.first_batch; batch < order.first_batch + order.batches; ++batch) {
      const int last = layout_.last_visit(batch);
      if (!draft.has(batch) || draft[last].fixed_out) continue;
      const Tick until = std::min(order.due - draft[last].after, slack_.latest_out(draft, last));
      if (until > latest.until || (until == latest.until && draft[last].out > draft[latest.visit].out))
        latest = {last, until, Delayed::out};
    }
    if (latest.until >= 0) wish(latest);
  }
  for (int task = 0; running_ != nullptr && task < std::ssize(problem_.tasks); ++task) {
    const int index = layout_.visit_of_task[task];
    if (draft[index].vessel == kNone || draft[index].started || running_->plan.tasks[task].unit == kNone) continue;
    wish({index, std::min(running_->plan.tasks[task].load, slack_.latest_in(index))});
  }
  return wishes;
}

/// Times the draft with these delays, and keeps them if it is then no worse.
bool Judge::improves(Draft& draft, Score& score, std::vector<Delayed> delays) {
  if (!timing_.retime(draft, delays)) return false;
  Score later = this->score(draft);
  later.guide = score.guide;
  if (score.better_than(later)) return false;
  score = later;
  delays_ = std::move(delays);
  return true;
}

Score Judge::hold_back(Draft& draft, Score score, const std::vector<Delayed>& wishes) {
  if (wishes.empty()) return score;
  std::vector<Tick> from;
  from.reserve(wishes.size());
  for (const Delayed& wish : wishes) from.push_back(time_of(draft, wish));
  const auto with_part_of_all = [&](int halvings) {
    std::vector<Delayed> delays = delays_;
    for (std::size_t at = 0; at < wishes.size(); ++at) {
      delays.push_back({wishes[at].visit, from[at] + ((wishes[at].until - from[at]) >> halvings), wishes[at].what});
    }
    return delays;
  };
  if (improves(draft, score, with_part_of_all(0))) return score;

  if (std::ssize(wishes) * layout_.batch_visits > kMostToBisect) {
    for (int halvings = 1; halvings <= kHalvings; ++halvings) {
      if (improves(draft, score, with_part_of_all(halvings))) return score;
    }
  } else {
    for (std::size_t at = 0; at < wishes.size(); ++at) {
      Tick harmless = from[at];
      for (Tick harmful = wishes[at].until + 1, tried = harmful - 1; tried > harmless;
           tried = (harmless + harmful) / 2) {
        std::vector<Delayed> delays = delays_;
        delays.push_back({wishes[at].visit, tried, wishes[at].what});
        (improves(draft, score, std::move(delays)) ? harmless : harmful) = tried;
      }
    }
  }
  timing_.retime(draft, delays_);
  return score;
}

Score Judge::finish(Draft& draft) {
  delays_.clear();
  const Score earliest = score(draft);
  return holds_back() ? hold_back(draft, earliest, wishes_of(draft)) : earliest;
}

}  // namespace batchwright::search
