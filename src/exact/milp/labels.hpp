#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "problem/problem.hpp"

namespace batchwright::milp {

/// Makes labels of names, each unlike those that it made before.
class Labeller {
 public:
  std::string operator()(std::string_view text, const std::string& suffix = "");

 private:
  std::unordered_map<std::string, int> copies_;
};

/// The plant's names as every LP and MPS reader takes them: short, and of letters, digits and underscores. Those of
/// one list differ from each other.
struct Labels {
  explicit Labels(const Problem& problem);

  std::vector<std::string> vessels;
  std::vector<std::string> orders;
  std::vector<std::string> methods;
  std::vector<std::string> batches;
  std::vector<std::string> tasks;  ///< The batch, a dot, and the stage from 1.
};

/// The parts, joined by dots.
std::string name(std::initializer_list<std::string_view> parts);

}  // namespace batchwright::milp
