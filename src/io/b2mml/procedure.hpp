#pragma once

// The order in which a recipe element runs its parts, from its procedural function chart (IEC 61512-2).

#include <cstddef>
#include <vector>

#include "io/b2mml/message.hpp"

namespace batchwright::io::b2mml {

struct Procedure {
  struct Node {
    const Tag* element = nullptr;    ///< Null for a transition, a link, a begin or an end.
    std::vector<std::size_t> after;  ///< Earlier nodes.
  };

  std::vector<Node> nodes;
  bool branches = false;
};

/// Without links, the parts run in the order of the file. A loop is run once, with a warning.
Procedure procedure_of(const Tag& element, Message& message);

}  // namespace batchwright::io::b2mml
