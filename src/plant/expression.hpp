#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace batchwright {

/// `what()` is the cause, with the column at which it lies.
class ExpressionError : public std::runtime_error {
 public:
  explicit ExpressionError(const std::string& cause, std::string name = "")
      : std::runtime_error(cause), unknown_name(std::move(name)) {}

  std::string unknown_name;  ///< Empty if the fault is another.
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

  /// The number 0.
  Expression() : steps_{{Operation::number}} {}
  /// Throws ExpressionError. Of two equal names, the first is meant.
  Expression(std::string_view text, std::span<const std::string_view> names);

  /// `values` are in the order of the names.
  [[nodiscard]] double value(std::span<const double> values) const;

  /// The same in any arithmetic that has `Number(double)`, `+ - * /`, negation, `pow`, `exp`, `log` and `sqrt`:
  /// symbols, intervals, derivatives. `stack` is scratch space.
  template <class Number>
  [[nodiscard]] Number value_as(std::span<const Number> values, std::vector<Number>& stack) const;

  /// Postfix: an operation takes its operands off a stack, the right one from the top.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] bool uses(std::size_t name) const;

  /// Puts each step that is a name through `replace`, which gives another name or a number.
  template <class Replace>
  void substitute(Replace replace) {
    for (Step& step : steps_) {
      if (step.operation == Operation::name) step = replace(step.name);
    }
  }

 private:
  template <class Number>
  static Number combined(Operation operation, const Number& left, const Number& right);

  std::vector<Step> steps_;
};

/// Letters, digits and underscores, with no digit first, and not a function's name.
bool is_expression_name(std::string_view name);

template <class Number>
Number Expression::combined(Operation operation, const Number& left, const Number& right) {
  using std::pow;
  switch (operation) {
    case Operation::add:
      return left + right;
    case Operation::subtract:
      return left - right;
    case Operation::multiply:
      return left * right;
    case Operation::divide:
      return left / right;
    default:
      return pow(left, right);
  }
}

template <class Number>
Number Expression::value_as(std::span<const Number> values, std::vector<Number>& stack) const {
  using std::exp, std::log, std::sqrt;
  stack.clear();
  for (const Step& step : steps_) {
    switch (step.operation) {
      case Operation::number:
        stack.push_back(Number(step.number));
        break;
      case Operation::name:
        stack.push_back(values[step.name]);
        break;
      case Operation::negate:
        stack.back() = -stack.back();
        break;
      case Operation::exp:
        stack.back() = exp(stack.back());
        break;
      case Operation::log:
        stack.back() = log(stack.back());
        break;
      case Operation::sqrt:
        stack.back() = sqrt(stack.back());
        break;
      default:
        const Number right = std::move(stack.back());
        stack.pop_back();
        stack.back() = combined(step.operation, stack.back(), right);
    }
  }
  return stack.back();
}

}  // namespace batchwright
