#pragma once

// A mixed-integer linear program as plain data.

#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace batchwright::linear {

inline constexpr double kUnbounded = std::numeric_limits<double>::infinity();

/// A constant, plus multiples of columns.
struct Sum {
  std::vector<std::pair<int, double>> terms;
  double constant = 0;

  Sum(double value = 0) : constant(value) {}

  [[nodiscard]] bool is(double value) const { return terms.empty() && constant == value; }
  [[nodiscard]] double at(const std::vector<double>& values) const;
  /// Leaves one term for each column, in order, and none that is zero.
  void collect();

  Sum& operator+=(const Sum& other);
  Sum& operator-=(const Sum& other) { return *this += other * -1; }
  friend Sum operator+(Sum left, const Sum& right) { return left += right; }
  friend Sum operator-(Sum left, const Sum& right) { return left += right * -1; }
  friend Sum operator*(Sum sum, double factor) {
    if (factor == 0) return {};
    for (auto& term : sum.terms) term.second *= factor;
    sum.constant *= factor;
    return sum;
  }
};

struct Column {
  std::string name;
  double lower = 0;
  double upper = 0;
  bool integral = false;
};

struct Row {
  std::string name;
  std::vector<std::pair<int, double>> terms;  ///< Collected. None only in a row that cannot hold.
  bool equality = false;                      ///< Else the terms add up to at least `side`.
  double side = 0;
};

struct Model {
  std::vector<Column> columns;
  std::vector<Row> rows;

  Sum binary(std::string name);
  Sum integer(std::string name, double lower, double upper);
  Sum continuous(std::string name, double lower, double upper);
  /// The least that the columns' bounds allow.
  [[nodiscard]] double least(const Sum& sum) const;

  /// A row that the columns' bounds imply is left out.
  void at_least(std::string name, const Sum& left, const Sum& right);
  void at_most(std::string name, const Sum& left, const Sum& right) { at_least(std::move(name), right, left); }
  void equal(std::string name, const Sum& left, const Sum& right);
  /// It holds whenever each of `when`, which are 0 or 1, is 1. The big M is the least that the bounds allow.
  void at_least_if(std::string name, const Sum& left, const Sum& right, const std::vector<Sum>& when);
};

}  // namespace batchwright::linear
