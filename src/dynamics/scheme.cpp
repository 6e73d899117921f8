#include "dynamics/scheme.hpp"

#include <cmath>

namespace batchwright::dynamics {
namespace {

/// The Lagrange polynomial of the node `own`, less its factor for the node `left_out`.
double lagrange(const Scheme::Weights& nodes, std::size_t own, std::size_t left_out, double at) {
  double product = 1;
  for (std::size_t other = 0; other < nodes.size(); ++other) {
    if (other != own && other != left_out) product *= (at - nodes[other]) / (nodes[own] - nodes[other]);
  }
  return product;
}

Scheme scheme_through(const Scheme::Weights& nodes) {
  Scheme scheme{.nodes = nodes, .stride = nodes.back() == 1 ? Scheme::kNodes - 1 : Scheme::kNodes};
  for (std::size_t own = 0; own < nodes.size(); ++own) {
    scheme.end[own] = lagrange(nodes, own, own, 1);
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      for (std::size_t other = 0; other < nodes.size(); ++other) {
        if (other != own)
          scheme.slope[node][own] += lagrange(nodes, own, other, nodes[node]) / (nodes[own] - nodes[other]);
      }
    }
  }
  return scheme;
}

}  // namespace

const Scheme& scheme_of(Collocation collocation) {
  static const Scheme radau = scheme_through({0, (4 - std::sqrt(6.0)) / 10, (4 + std::sqrt(6.0)) / 10, 1});
  static const Scheme legendre = scheme_through({0, 0.5 - std::sqrt(0.15), 0.5, 0.5 + std::sqrt(0.15)});
  return collocation == Collocation::radau ? radau : legendre;
}

}  // namespace batchwright::dynamics
