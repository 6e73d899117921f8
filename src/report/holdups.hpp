#pragma once

// Follows the binding constraints back from a batch's end, to find what its waiting went on.

#include <vector>

#include "report/event_graph.hpp"

namespace batchwright::report {

class Holdups {
 public:
  explicit Holdups(const Timeline& timeline);

  struct Chain {
    std::vector<Charge> charges;  ///< Latest first. Their times add up to no more than the wait.
    bool cut_short = false;       ///< The chain is longer than is followed.
  };

  /// What the batch waited for. `waited` is its time from when it could first start to its end, less its own work.
  [[nodiscard]] Chain behind(int batch, double waited) const;

 private:
  /// Why an event is no earlier: the charges, and then the tie, if any, that leads further back.
  struct Link {
    std::vector<Charge> charges;
    int tie = -1;
    int root = -1;  ///< The event that it hangs from by binding ties; -1 until it is found.
  };

  void spread(std::vector<int> queue);
  void explain_root(int root);

  const Timeline& timeline_;
  EventGraph graph_;
  std::vector<std::vector<int>> binding_from_;  ///< By event: the ties with no slack that leave it.
  std::vector<std::vector<int>> pushing_into_;  ///< By event: the ties that push it.
  std::vector<Link> links_;                     ///< By event.
};

}  // namespace batchwright::report
