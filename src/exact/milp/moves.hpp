#pragma once

// The thesis rules out deadlocks by giving every transfer a very small time (section 5.6.2). Here those times run on a
// clock of their own, as the turns in which moves are made, so they add nothing to any real time.

#include <string>
#include <vector>

#include "backends/highs_model.hpp"

namespace batchwright::milp {

class Moves {
 public:
  int add(std::string name);

  /// The move `to` is made no sooner than `from`, or in a later turn if `strictly`, whenever all of `when` hold. Only
  /// moves that may be at one instant need be told.
  void order(std::string name, int from, int to, bool strictly, std::vector<linear::Sum> when = {});

  /// Gives turns to the moves that could be part of a ring.
  void add_to(linear::Model& model);

 private:
  struct Order {
    std::string name;
    int from = 0;
    int to = 0;
    bool strictly = false;
    std::vector<linear::Sum> when;
  };
  std::vector<std::string> names_;
  std::vector<Order> orders_;
};

}  // namespace batchwright::milp
