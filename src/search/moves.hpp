#pragma once

#include <vector>

#include "search/insertion.hpp"

namespace batchwright::search {

/// The changes that the search tries. Each leaves the draft at its earliest times, or returns false and leaves it in
/// a state that is good only for overwriting.
class Moves {
 public:
  static constexpr double kMostForBestInsertion = 6e5;

  Moves(const Layout& layout, Judge& judge, Dice& dice);

  /// Adds the required batches that the draft lacks, the most pressing first. `stop` is asked between batches.
  /// Each goes to its best place if all that takes no more than `most_work`, and otherwise behind the others.
  bool complete(Draft& draft, const std::function<bool()>& stop, double most_work = kMostForBestInsertion);
  /// What it would take to put each of those at its best place, in visits looked at.
  [[nodiscard]] double work_to_complete(const Draft& draft) const;
  /// Adds these batches in this order.
  bool add_in_order(Draft& draft, const std::vector<int>& batches, bool at_end, const std::function<bool()>& stop);

  /// One random change. `noise` is how far from the best-looking place a batch may be put, in typical gains.
  bool try_one(Draft& draft, const Score& score, double noise);

  /// Gives every batch, and the final cleanings, the method that looks best.
  void choose_first_methods(Draft& draft) const;

 private:
  // moves.cpp: batches out and in again.
  bool reinsert(Draft& draft, const Score& score, double noise);
  void choose_batches(const Draft& draft, const Score& score);
  void change_counts(const Draft& draft, const Score& score);
  int pressing_batch(const Draft& draft);
  Reach reach_for(const Draft& draft, int batch, Tick was, double noise);
  bool insert(Draft& draft, int batch, const Reach& reach);
  void set_time_price();

  // tweaks.cpp: one decision changed.
  bool tweak(Draft& draft);
  int any_visit(const Draft& draft, bool closings);
  bool relocate(Draft& draft);
  bool change_method(Draft& draft);
  bool change_flag(Draft& draft);
  bool change_priority(Draft& draft);
  bool change_holding(Draft& draft);

  const Layout& layout_;
  const Problem& problem_;
  Judge& judge_;
  Dice& dice_;
  Insertion insertion_;
  std::vector<int> removed_;
  std::vector<int> added_;
  std::vector<Tick> old_starts_;
  std::vector<int> optional_products_;
  bool has_flags_ = false;
};

}  // namespace batchwright::search
