#include "report/holdups.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace batchwright::report {
namespace {

// These keep the work for each event and each order bounded, however large the schedule.
constexpr int kMostLinks = 4000;
constexpr std::size_t kMostBarriers = 100;
constexpr std::size_t kMostDragged = 64;

/// An event that would have to move with a root, once the root had moved by `slack`.
struct Dragged {
  int event = 0;
  double slack = 0;
};

std::optional<Charge> first_barrier(const EventGraph& graph, const std::vector<Dragged>& group, double earlier) {
  for (const Dragged& member : group) {
    if (member.slack > earlier + kTolerance) continue;
    if (auto found = graph.barrier(member.event, std::max(0.0, earlier - member.slack))) return found;
  }
  return std::nullopt;
}

}  // namespace

// Binding ties form cycles (zero wait binds both ways), so they cannot simply be followed backwards. They are followed
// forwards instead, from the roots: the events that something other than a tie holds in place.
Holdups::Holdups(const Timeline& timeline) : timeline_(timeline), graph_(timeline) {
  const auto count = static_cast<int>(graph_.all().size());
  binding_from_.resize(count);
  pushing_into_.resize(count);
  links_.resize(count);
  for (int index = 0; index < std::ssize(graph_.ties()); ++index) {
    const Tie& tie = graph_.ties()[index];
    if (tie.slack <= kTolerance) binding_from_[tie.from].push_back(index);
    if (tie.pushes) pushing_into_[tie.to].push_back(index);
  }
  std::vector<int> roots;
  for (int event = 0; event < count; ++event) {
    if (graph_.barrier(event, 0)) roots.push_back(event);
  }
  spread(roots);

  // What is left is later than the rules need, as under an earliness objective.
  std::vector<int> by_time(count);
  std::iota(by_time.begin(), by_time.end(), 0);
  std::stable_sort(by_time.begin(), by_time.end(),
                   [&](int a, int b) { return graph_.all()[a].time < graph_.all()[b].time; });
  for (const int event : by_time) {
    if (links_[event].root >= 0) continue;
    roots.push_back(event);
    spread({event});
  }
  for (const int root : roots) explain_root(root);
}

void Holdups::spread(std::vector<int> queue) {
  for (const int root : queue) links_[root].root = root;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int event = queue[next];
    for (const int tie : binding_from_[event]) {
      const int bound = graph_.ties()[tie].to;
      if (links_[bound].root >= 0) continue;
      links_[bound] = {.tie = tie, .root = links_[event].root};
      queue.push_back(bound);
    }
  }
}

// Moves the root earlier in thought, past one barrier after another, until a tie from outside its group stops it.
void Holdups::explain_root(int root) {
  Link& link = links_[root];
  double room = std::numeric_limits<double>::infinity();
  std::vector<Dragged> group{{root, 0}};
  for (std::size_t next = 0; next < group.size(); ++next) {
    const Dragged member = group[next];
    for (const int index : pushing_into_[member.event]) {
      const Tie& tie = graph_.ties()[index];
      const double slack = member.slack + std::max(0.0, tie.slack);
      if (links_[tie.from].root == root) {
        if (group.size() < kMostDragged) group.push_back({tie.from, slack});
      } else if (slack < room) {
        room = slack;
        link.tie = index;
      }
    }
  }
  for (double moved = 0; moved < room - kTolerance;) {
    const auto barrier = link.charges.size() < kMostBarriers ? first_barrier(graph_, group, moved) : std::nullopt;
    Charge charge = barrier.value_or(Charge{.cause = Cause::slack, .time = room});
    if (charge.cause == Cause::release || charge.cause == Cause::pin) {
      link.tie = -1;  // Nothing that came before has a part in such a time.
    } else {
      charge.time = std::min(charge.time, room - moved);
    }
    moved += charge.time;
    link.charges.push_back(charge);
  }
}

Holdups::Chain Holdups::behind(int batch, double waited) const {
  Chain chain;
  const auto add = [&](Charge charge) {
    const bool own = charge.batch == batch && (charge.cause == Cause::work || charge.cause == Cause::release);
    charge.time = std::min(charge.time, waited);
    if (own || charge.cause == Cause::zero || charge.time <= 10 * kTolerance) return;
    waited -= charge.time;
    chain.charges.push_back(charge);
  };
  int event = graph_.unload_of(batch, static_cast<int>(timeline_.product_of(batch).recipe.size()) - 1);
  for (int followed = 0; waited > kTolerance; ++followed) {
    if (followed == kMostLinks) {
      chain.cut_short = true;
      break;
    }
    const Link& link = links_[event];
    for (const Charge& charge : link.charges) add(charge);
    if (link.tie < 0) break;
    const Tie& tie = graph_.ties()[link.tie];
    add({Cause::closed, tie.charge.subject, -1, tie.paused});
    add(tie.charge);
    event = tie.from;
  }
  return chain;
}

}  // namespace batchwright::report
