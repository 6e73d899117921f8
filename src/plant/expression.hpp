#pragma once

#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace batchwright {

/// `what()` is the cause, with the column at which it lies.
class ExpressionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Arithmetic over named values: `+ - * / ^`, brackets, `exp`, `log` and `sqrt`.
class Expression {
 public:
  enum class Operation { number, name, add, subtract, multiply, divide, power, negate, exp, log, sqrt };
  struct Step {
    Operation operation;
    double number = 0;
    std::size_t name = 0;
  };

  /// Throws ExpressionError.
  Expression(std::string_view text, std::span<const std::string_view> names);

  /// `values` are in the order of the names.
  [[nodiscard]] double value(std::span<const double> values) const;

 private:
  std::vector<Step> steps_;  ///< Postfix.
};

}  // namespace batchwright
