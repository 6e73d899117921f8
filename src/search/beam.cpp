#include "search/beam.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

namespace batchwright::search {
namespace {

/// In sixteenths, as in FlowModel::Taste.
constexpr int kBeamWork = 5;
/// Branches kept for each list of the next length, since some turn out to be alike.
constexpr int kSpareBranches = 3;
/// Kinds tried behind one list.
constexpr std::size_t kMostOffered = 100;
constexpr double kMostBeamBytes = 6e7;

}  // namespace

Beam::Beam(const Problem& problem, const FlowModel& model, BeamGuide& guide, Dice& dice)
    : problem_(problem),
      model_(model),
      guide_(guide),
      kinds_(guide.kinds().size()),
      marks_(kinds_),
      heads_(model.vessels()),
      route_(model.route_size()),
      usual_route_(route_),
      times_(2 * route_.size()),
      offered_(kinds_) {
  std::iota(offered_.begin(), offered_.end(), 0);
  for (std::uint64_t& mark : marks_) mark = static_cast<std::uint64_t>(dice.fraction() * 0x1p53);
}

int Beam::widest() const {
  const std::size_t bytes =
      sizeof(Branch) * problem_.batches.size() + 2 * (sizeof(int) * kinds_ + sizeof(FlowModel::Head) * heads_.size());
  return 1 + static_cast<int>(kMostBeamBytes / static_cast<double>(bytes));
}

void Beam::begin(int width) {
  width_ = width;
  lists_ = {model_.opening(), std::vector<int>(kinds_), {{}}};
  trail_.clear();
  origin_ = 0;
  cutoff_ = std::numeric_limits<float>::max();
  guide_.move_to(0);
}

int Beam::batch_of(const Branch& branch) const {
  return guide_.kinds()[branch.kind].batches[lists_.taken[branch.list * kinds_ + branch.kind]];
}

/// Puts the batch behind `heads_`, and returns when it ends.
Beam::Time Beam::add(int batch, const Branch& branch, FlowModel::Route route) {
  std::int64_t work = 0;
  effort_ += 2;
  model_.choose(batch, heads_.data(), {.work = kBeamWork, .detour = branch.detour, .snug = branch.snug}, route);
  return model_.append(batch, route, heads_.data(), times_.data(), work);
}

void Beam::take_up(int list) { std::copy_n(&lists_.heads[list * heads_.size()], heads_.size(), heads_.begin()); }

/// The branch's list has been taken up, and is so again afterwards.
void Beam::try_branch(Branch branch) {
  const int batch = batch_of(branch);
  const int taken = lists_.taken[branch.list * kinds_ + branch.kind];
  const Time end = add(batch, branch, route_.data());
  const Account& account = lists_.accounts[branch.list];
  const double undone = account.undone + guide_.undone(branch.kind, taken + 1) - guide_.undone(branch.kind, taken);
  branch.rank = static_cast<float>(guide_.used_up(heads_.data(), route_.data()) + account.charged +
                                   guide_.charge(branch.kind, batch, end) + undone - origin_);
  if (branch.rank < cutoff_) branches_.push_back(branch);
  const FlowModel::Head* const heads = &lists_.heads[branch.list * heads_.size()];
  for (const auto* way = route_.data(); *way != nullptr; ++way) heads_[(*way)->vessel] = heads[(*way)->vessel];
}

/// The most pressing, as the best list stands.
void Beam::choose_kinds() {
  if (kinds_ <= kMostOffered) return;
  std::ranges::nth_element(offered_, offered_.begin() + kMostOffered, {}, [&](int kind) {
    return std::pair(guide_.wanted_by(kind, lists_.taken[kind]), marks_[kind]);
  });
  effort_ += std::ssize(offered_) / 10;
}

void Beam::branch_out(int list) {
  if (list == 0) choose_kinds();
  const int* const taken = &lists_.taken[list * kinds_];
  double undone = 0;
  for (std::size_t kind = 0; kind < kinds_; ++kind) undone += guide_.undone(static_cast<int>(kind), taken[kind]);
  lists_.accounts[list].undone = undone;
  take_up(list);
  guide_.take_up(heads_.data());
  for (const int kind : std::span(offered_).first(std::min(kinds_, kMostOffered))) {
    if (taken[kind] < std::ssize(guide_.kinds()[kind].batches)) try_branch({.list = list, .kind = kind});
  }
  ++lists_branched_;
  if (std::ssize(branches_) > 2 * kSpareBranches * width_ + 64) trim();
}

/// The best branches are tried again with each other unit for one stage.
void Beam::try_detours() {
  trim();
  leaders_.assign(branches_.begin(), branches_.begin() + std::min<std::ptrdiff_t>(width_, std::ssize(branches_)));
  for (Branch branch : leaders_) {
    const int batch = batch_of(branch);
    const int product = problem_.batches[batch].product;
    take_up(branch.list);
    guide_.take_up(heads_.data());
    model_.choose(batch, heads_.data(), {.work = kBeamWork, .snug = true}, usual_route_.data());
    if (model_.holds_units()) try_branch({.list = branch.list, .kind = branch.kind, .snug = false});
    const auto end = std::ranges::find(usual_route_, nullptr);
    for (int stage = 0; stage < std::ssize(problem_.products[product].stages); ++stage) {
      for (const FlowModel::Way& way : model_.ways(product, stage, false)) {
        branch.detour = way.vessel;
        if (std::find(usual_route_.begin(), end, &way) == end) try_branch(branch);
      }
    }
  }
}

/// Keeps the best branches; in order, once every list has branched.
void Beam::trim() {
  const auto key = [](const Branch& own) { return std::tuple(own.rank, own.list, own.kind, own.detour, own.snug); };
  const int kept = kSpareBranches * width_;
  if (std::ssize(branches_) > kept) {
    std::ranges::nth_element(branches_, branches_.begin() + kept, {}, key);
    cutoff_ = branches_[kept].rank;
    branches_.resize(kept);
  }
  if (next_list_ == std::ssize(lists_.accounts)) std::ranges::sort(branches_, {}, key);
}

/// Of lists that hold the same batches and leave the same product in each vessel, only the best goes on.
void Beam::lengthen() {
  if (model_.has_choices()) try_detours();
  trim();
  longer_.heads.clear();
  longer_.taken.clear();
  longer_.accounts.clear();
  seen_.assign(std::bit_ceil(4 * branches_.size()), 0);
  std::vector<Branch>& kept = trail_.emplace_back();
  Time now = 0;
  for (auto next = branches_.begin(); next != branches_.end() && std::ssize(kept) < width_; ++next) {
    take_up(next->list);
    const int batch = batch_of(*next);
    const Time end = add(batch, *next, route_.data());
    Account account = lists_.accounts[next->list];
    account.charged += guide_.charge(next->kind, batch, end);
    std::uint64_t mark = account.mark += marks_[next->kind];
    for (const FlowModel::Head& head : heads_) mark = std::rotl(mark, 23) * 0x9e3779b97f4a7c15 + head.product + 1;
    if (std::exchange(seen_[(mark ^ mark >> 32U) & (seen_.size() - 1)], mark) == mark && !kept.empty()) continue;
    if (kept.empty()) now = std::max(times_[0], end - guide_.kinds()[next->kind].passage);
    kept.push_back(*next);
    const int* const taken = &lists_.taken[next->list * kinds_];
    ++longer_.taken.insert(longer_.taken.end(), taken, taken + kinds_)[next->kind];
    longer_.heads.insert(longer_.heads.end(), heads_.begin(), heads_.end());
    longer_.accounts.push_back(account);
  }
  std::swap(lists_, longer_);
  guide_.move_to(now);
  origin_ += branches_.front().rank;
  cutoff_ = std::numeric_limits<float>::max();
  branches_.clear();
  next_list_ = 0;
}

FlowList::Choices Beam::finish() {
  int list = 0;
  double lowest = std::numeric_limits<double>::max();
  for (int other = 0; const Account& account : lists_.accounts) {
    const double value = account.charged + model_.join(&lists_.heads[other * heads_.size()], model_.closing().data());
    if (value < lowest) {
      lowest = value;
      list = other;
    }
    ++other;
  }
  std::vector<Branch> path(trail_.size());
  for (auto length = path.size(); length-- > 0; list = path[length].list) path[length] = trail_[length][list];

  FlowList::Choices choices{.routes = std::vector<const FlowModel::Way*>(path.size() * route_.size())};
  std::vector<int> taken(kinds_);
  heads_ = model_.opening();
  for (const Branch& next : path) {
    const int batch = choices.order.emplace_back(guide_.kinds()[next.kind].batches[taken[next.kind]++]);
    add(batch, next, &choices.routes[batch * route_.size()]);
  }
  return choices;
}

std::optional<FlowList::Choices> Beam::advance(std::int64_t effort) {
  for (effort_ -= effort; effort_ < 0;) {
    branch_out(next_list_++);
    if (next_list_ < std::ssize(lists_.accounts)) continue;
    lengthen();
    if (trail_.size() == problem_.batches.size()) return finish();
  }
  return std::nullopt;
}

}  // namespace batchwright::search
