#include "search/window.hpp"

#include <algorithm>
#include <tuple>

namespace batchwright::search {
namespace {

/// Calls `action(visit of the part, visit of the whole)`. A piece's visits are numbered alike in both.
template <class Pieces, class Action>
void for_each_pair(const Layout& part, const Pieces& pieces, const Action& action) {
  for (int batch = 0; batch < part.batches(); ++batch) {
    for (int index = part.first_visit[batch]; index <= part.last_visit(batch); ++index)
      action(index, pieces[batch].first + index - part.first_visit[batch]);
  }
}

void copy_choices(const Visit& from, Visit& to) {
  to.method = from.method;
  to.batch_method = from.batch_method;
  to.cleans_early = from.cleans_early;
  to.returns = from.returns;
}

}  // namespace

/// A task that still waits in its unit when the window opens is within it. A tank is if the tasks on both sides are.
bool Window::holds(const Draft& draft, int index) const {
  const Visit& visit = draft[index];
  if (visit.tank) return holds(draft, index - 1) && holds(draft, index + 1);
  return visit.batch != kNone && visit.in < to_ && (visit.in >= from_ || (visit.hands_over() && visit.out >= from_));
}

void Window::cut_vessel(const Draft& draft, const Slack& slack, int vessel) {
  int ahead = draft.layout().opening(vessel);
  int next = draft[ahead].next;
  for (; draft[next].batch != kNone && draft[next].in < from_ && !holds(draft, next); next = draft[next].next)
    ahead = next;
  problem_.vessels[vessel].available_from = draft[ahead].leave;
  problem_.vessels[vessel].last_product = draft[ahead].product;
  for (; holds(draft, next); next = draft[next].next) {
    const Visit& visit = draft[next];
    const int up = visit.up == kNone || !draft[visit.up].tank ? visit.up : visit.up - 1;
    if (visit.tank || (up != kNone && holds(draft, up))) continue;
    Piece& piece = pieces_.emplace_back(Piece{next, next});
    for (int later = next; later != kNone && (draft[later].tank || holds(draft, later)); later = draft[later].down) {
      if (!draft[later].tank) piece.last = later;
    }
  }
  first_behind_.push_back(next);
  edges_.vessels.push_back({draft[next].product, tail_for(slack.latest_in(next) - draft[next].before)});
}

/// An order is due within the window only if it is completed there.
void Window::add_order(const Draft& draft, int order) {
  if (std::exchange(last_order_, order) != order) {
    const ProblemOrder& own = whole_.orders[order];
    problem_.orders.push_back(
        {"", static_cast<int>(problem_.batches.size()) - 1, 0, own.due, own.deadline, own.weight});
    for (int batch = own.first_batch; batch < own.first_batch + own.batches; ++batch) {
      if (draft[draft.layout().last_visit(batch)].in >= to_) problem_.orders.back().due = kNever;
    }
  }
  ++problem_.orders.back().batches;
  problem_.batches.back().order = static_cast<int>(problem_.orders.size()) - 1;
}

void Window::add_piece(const Draft& draft, const Slack& slack, Piece piece) {
  const Visit& first = draft[piece.first];
  const Visit& last = draft[piece.last];
  const int batch = static_cast<int>(problem_.batches.size());
  const ProblemBatch& own = whole_.batches[first.batch];
  ProblemProduct& product = problem_.products[own.product];
  if (product.most == 0) product.first_batch = batch;
  product.fewest = ++product.most;
  const int first_task = static_cast<int>(problem_.tasks.size());
  problem_.batches.push_back(
      {own.product, kNone, true, first.up == kNone ? own.release : draft[first.up].out, first_task});
  if (last.down == kNone && own.order != kNone) add_order(draft, own.order);
  for (int task = first.task; task <= last.task; ++task) problem_.tasks.emplace_back(whole_.tasks[task]).batch = batch;

  const auto is_piped = [&](int vessel) { return !whole_.vessels[vessel].feeds.empty(); };
  const bool is_tied = first.in < from_ || (first.up != kNone && draft[first.up].tie != Tie::free);
  if (is_tied) problem_.tasks[first_task].pinned_load = first.in;
  if (is_tied || (first.up != kNone && is_piped(draft[first.up].vessel)))
    problem_.tasks[first_task].pinned_unit = first.vessel;

  Edges::Exit& exit = edges_.batches.emplace_back();
  if (last.down == kNone) return;
  exit.tail = tail_for(slack.latest_in(last.down)) + last.onward - last.busy;
  if (last.tie != Tie::free || is_piped(last.vessel)) problem_.tasks.back().pinned_unit = last.vessel;
  if (!last.hands_over()) return;
  // It holds its unit past the window, or until a tank takes it, which is taken to be as long after its start as now.
  exit.stays_on = last.out >= to_;
  if (exit.stays_on) {
    edges_.vessels[last.vessel].tail = tail_for(kNever);
  } else {
    exit.least = last.leave - last.in;
  }
}

void Window::cut(const Draft& draft, const Slack& slack, Tick from, Tick to, bool firm) {
  from_ = from;
  to_ = to;
  edges_ = {.opens = from, .typical_time = draft.layout().typical_time};
  pieces_.clear();
  first_behind_.clear();
  for (int vessel = 0; vessel < draft.layout().vessels(); ++vessel) cut_vessel(draft, slack, vessel);
  // The batches of one product, and those that complete one order, are consecutive.
  std::ranges::sort(pieces_, {}, [&](Piece piece) {
    return std::tuple(draft[piece.first].product, draft[piece.last].down == kNone, piece.first);
  });
  problem_.horizon = firm ? to : kNever;
  problem_.batches.clear();
  problem_.tasks.clear();
  problem_.orders.clear();
  for (ProblemProduct& product : problem_.products) product.first_batch = product.fewest = product.most = 0;
  last_order_ = kNone;
  for (const Piece piece : pieces_) add_piece(draft, slack, piece);
}

void Window::copy_out(const Draft& whole, Draft& part) const {
  const Layout& layout = part.layout();
  std::vector<int> own_index(whole.layout().batch_visits, kNone);
  for_each_pair(layout, pieces_, [&](int own, int other) {
    own_index[other] = own;
    copy_choices(whole[other], part[own]);
  });
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    int next = layout.closing(vessel);
    for (int other = whole[first_behind_[vessel]].prev; holds(whole, other); other = whole[other].prev) {
      part.place(own_index[other], next, whole[other].in);
      next = own_index[other];
    }
  }
  for (int batch = 0; batch < layout.batches(); ++batch) part.join(batch);
}

void Window::copy_in(const Draft& part, Draft& whole) const {
  const Layout& layout = part.layout();
  std::vector<int> whole_index(layout.batch_visits);
  for_each_pair(layout, pieces_, [&](int own, int other) {
    whole_index[own] = other;
    copy_choices(part[own], whole[other]);
    if (whole[other].vessel != kNone) whole.lift(other);
  });
  for (int vessel = 0; vessel < layout.vessels(); ++vessel) {
    for (int own = part[layout.opening(vessel)].next; part[own].batch != kNone; own = part[own].next)
      whole.place(whole_index[own], first_behind_[vessel], part[own].in);
  }
  for (const Piece piece : pieces_) {
    whole.join(whole[piece.first].batch);
    // The method of a piece is that of its whole batch, outside the window too.
    whole.set_batch_method(piece.first, whole[piece.first].batch_method);
  }
}

}  // namespace batchwright::search
