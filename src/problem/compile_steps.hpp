#pragma once

// The steps of compile(), each in a file of its own. They run in the order of this page.

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "problem/problem.hpp"

namespace batchwright {

/// Name -> index, for one of the plant's lists.
using NameIndex = std::unordered_map<std::string_view, int>;

/// The plant being compiled, with its names indexed.
struct Source {
  Source(const Plant& whole, const std::vector<std::string>& metrics);

  /// What a cost, an impact and some flows come to, for something that lasts so many time units.
  [[nodiscard]] Burden burden(double cost, double impact, const FlowUses& uses, double time) const;
  [[nodiscard]] std::vector<Need> needs(const Needs& named) const;

  const Plant& plant;
  NameIndex vessels;
  NameIndex products;  ///< With idle.
  NameIndex orders;
  NameIndex calendars;
  NameIndex resources;
  std::vector<std::string> categories;
  std::vector<double> resource_steps;  ///< The amount of each resource that counts as 1.
  std::unordered_map<std::string_view, Burden> flows;
};

/// As `compile`, on a clock whose tick divides that of `find_clock`.
Problem compile(const Plant& plant, const std::vector<std::string>& metrics, const Clock& clock);

Clock find_clock(const Plant& plant);
void compile_changeovers(const Source& source, Problem& problem);
void compile_batches(const Source& source, const std::vector<std::string>& metrics, Problem& problem);
void compile_calendars(const Source& source, Problem& problem);

}  // namespace batchwright
