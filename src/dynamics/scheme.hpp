#pragma once

// Orthogonal collocation on one element, whose length is taken as 1.

#include <array>
#include <cstddef>

#include "batchwright/process.hpp"

namespace batchwright::dynamics {

/// A state is the cubic through its values at four nodes: the element's start, and three points at which it obeys its
/// rate. The error at an element's end is of order 5 with Radau points and of order 6 with Legendre points.
struct Scheme {
  static constexpr std::size_t kNodes = 4;
  using Weights = std::array<double, kNodes>;

  Weights nodes{};
  std::array<Weights, kNodes> slope{};  ///< By node: the weights of the values that give the cubic's slope there.
  Weights end{};                        ///< The weights that give its value at 1.
  std::size_t stride = 0;               ///< The nodes that an element adds. Radau's last is the next element's start.
};

const Scheme& scheme_of(Collocation collocation);

}  // namespace batchwright::dynamics
