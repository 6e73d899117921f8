#pragma once

// The plant by name, and what its changeovers say of any one succession.

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::checking {

inline constexpr int kUnknown = -1;

class Names {
 public:
  /// Numbers the names as they come. They must outlive this.
  void add(std::string_view name) { numbers_.emplace(name, count_++); }

  [[nodiscard]] int operator[](std::string_view name) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? kUnknown : found->second;
  }

 private:
  std::unordered_map<std::string_view, int> numbers_;
  int count_ = 0;
};

struct Method {
  const Changeover* entry = nullptr;
  double time = 0;
  double cost = 0;
  double impact = 0;
};

/// What a vessel allows between two products.
struct Succession {
  bool forbidden = false;
  bool needs_cleaning = false;
  std::vector<Method> methods;

  /// The method that a schedule means; it may leave out the name of the only one. Null if there is no such.
  [[nodiscard]] const Method* find(const std::optional<std::string>& name) const;
};

class Catalogue {
 public:
  explicit Catalogue(const Plant& plant);

  Names vessels;  ///< The units, then the tanks.
  Names products;
  Names orders;
  Names calendars;
  Names resources;
  Names flows;

  /// Each is a product or `idle`; for any other name there is no method. Answers are kept, so no two threads may ask.
  [[nodiscard]] const Succession& between(int vessel, const std::string& from, const std::string& to) const;

  /// The most stays in a row with no cleaning.
  [[nodiscard]] int most_in_a_row(int vessel) const { return most_in_a_row_[vessel]; }
  [[nodiscard]] bool is_ever_cleaned(int vessel) const { return !entries_on_[vessel].empty(); }

 private:
  [[nodiscard]] Succession work_out(int vessel, const std::string& from, const std::string& to) const;

  const std::vector<Changeover>& entries_;
  std::vector<std::vector<int>> entries_on_;
  std::vector<int> most_in_a_row_;
  std::vector<std::set<std::pair<std::string_view, std::string_view>>> forbidden_;  ///< By entry.
  mutable std::vector<std::unordered_map<std::int64_t, Succession>> successions_;   ///< By vessel, and pair.
};

}  // namespace batchwright::checking
