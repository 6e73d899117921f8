#pragma once

#include <map>
#include <vector>

#include "flexible/retimer.hpp"
#include "search/dice.hpp"

namespace batchwright::flexible {

/// The best plan for each choice of how many batches to make.
///
/// With a batch fewer there is time to spare, and so many equally good sequences that a free walk seldom leaves them.
/// With a batch more, the first sequences that fit need dear times, and look worse than they can become.
class Niches {
 public:
  explicit Niches(const Job& job) : job_(job) {}

  /// `best` is the best valid value so far. A plan that could not beat it even at its cheapest times is passed over.
  void note(const Search::Attempt& attempt, double best);
  /// One of the more promising; null if there is none.
  const Plan* pick(search::Dice& dice, double best);

 private:
  struct Niche {
    Search::Attempt attempt;
    double hope = 0;  ///< Its value with every task at its least burden.
  };

  const Job& job_;
  std::map<std::vector<int>, Niche> niches_;
};

}  // namespace batchwright::flexible
