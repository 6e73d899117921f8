#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/beam_guide.hpp"
#include "search/dice.hpp"

namespace batchwright::search {

/// Builds lists from the front, keeping the best few of each length.
class Beam {
 public:
  Beam(const Problem& problem, const FlowModel& model, BeamGuide& guide, Dice& dice);

  /// Starts a pass that keeps so many lists of each length. The width may change on the way.
  void begin(int width);
  void set_width(int width) { width_ = width; }
  /// Times about so many batches. Returns the best list once the pass has ended.
  std::optional<FlowList::Choices> advance(std::int64_t effort);
  /// The widest pass that fits in memory.
  [[nodiscard]] int widest() const;
  /// In all passes.
  [[nodiscard]] std::int64_t lists_branched() const { return lists_branched_; }
  /// Of the lists so far.
  [[nodiscard]] int length() const { return static_cast<int>(trail_.size()); }

 private:
  using Time = FlowModel::Time;

  /// A list with one batch more.
  struct Branch {
    float rank = 0;
    int list = 0;
    int kind = 0;
    int detour = kNone;  ///< As in FlowModel::Taste.
    bool snug = true;
  };
  struct Account {
    double charged = 0;
    double undone = 0;
    std::uint64_t mark = 0;  ///< Equal for lists of the same batches.
  };
  /// The lists of one length.
  struct Lists {
    std::vector<FlowModel::Head> heads;  ///< [list][vessel]
    std::vector<int> taken;              ///< [list][kind]
    std::vector<Account> accounts;
  };

  [[nodiscard]] int batch_of(const Branch& branch) const;
  Time add(int batch, const Branch& branch, FlowModel::Route route);
  void take_up(int list);
  void try_branch(Branch branch);
  void choose_kinds();
  void branch_out(int list);
  void try_detours();
  void trim();
  void lengthen();
  FlowList::Choices finish();

  const Problem& problem_;
  const FlowModel& model_;
  BeamGuide& guide_;
  std::size_t kinds_;
  std::vector<std::uint64_t> marks_;  // By kind.
  int width_ = 1;
  int next_list_ = 0;
  double origin_ = 0;  // Of the ranks at this length.
  float cutoff_ = 0;
  Lists lists_;
  Lists longer_;
  std::vector<Branch> branches_;
  std::vector<Branch> leaders_;
  std::vector<std::vector<Branch>> trail_;  // By length: how each list came about.
  std::vector<std::uint64_t> seen_;
  std::vector<FlowModel::Head> heads_;
  std::vector<const FlowModel::Way*> route_;
  std::vector<const FlowModel::Way*> usual_route_;
  std::vector<Time> times_;
  std::vector<int> offered_;  // The kinds, with those that are tried at this length first.
  std::int64_t effort_ = 0;
  std::int64_t lists_branched_ = 0;
};

}  // namespace batchwright::search
