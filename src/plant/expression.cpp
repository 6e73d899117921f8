#include "plant/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "plant/spelling.hpp"

namespace batchwright {
namespace {

using Operation = Expression::Operation;

constexpr std::size_t kLongestExpression = 2000;
constexpr int kDeepest = 50;
constexpr std::array<std::pair<std::string_view, Operation>, 3> kFunctions{
    {{"exp", Operation::exp}, {"log", Operation::log}, {"sqrt", Operation::sqrt}}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

/// Recursive descent. A power binds tighter than a sign on its left, and groups from the right.
class Parser {
 public:
  Parser(std::string_view text, std::span<const std::string_view> names) : text_(text), names_(names) {}

  std::vector<Expression::Step> parse() {
    if (text_.size() > kLongestExpression)
      throw ExpressionError(fmt::format("it is longer than {} characters", kLongestExpression));
    sum();
    if (peek() == ')') fail("a ')' with no '('");
    if (at_ < text_.size()) fail("expected one of + - * / ^");
    return std::move(steps_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw ExpressionError(fmt::format("{} at column {}", cause, at_ + 1));
  }

  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(std::string_view token) {
    peek();
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  void sum() {
    product();
    for (char sign = peek(); take("+") || take("-"); sign = peek()) {
      product();
      steps_.push_back({sign == '+' ? Operation::add : Operation::subtract});
    }
  }

  void product() {
    factor();
    for (char sign = peek(); take("*") || take("/"); sign = peek()) {
      factor();
      steps_.push_back({sign == '*' ? Operation::multiply : Operation::divide});
    }
  }

  void factor() {
    if (++depth_ > kDeepest) fail(fmt::format("more than {} levels of nesting", kDeepest));
    if (const char sign = peek(); take("-") || take("+")) {
      factor();
      if (sign == '-') steps_.push_back({Operation::negate});
    } else {
      operand();
      if (take("^") || take("**")) {
        factor();
        steps_.push_back({Operation::power});
      }
    }
    --depth_;
  }

  void operand() {
    const char next = peek();
    if (is_digit(next) || next == '.') return number();
    if (is_letter(next)) return word();
    if (next != '(') fail("expected a number, a name or '('");
    bracket();
  }

  void bracket() {
    if (!take("(")) fail("expected '('");
    sum();
    if (!take(")")) fail("expected ')'");
  }

  void number() {
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc{}) fail("a number that cannot be read");
    at_ = end - text_.data();
    steps_.push_back({Operation::number, value});
  }

  void word() {
    std::size_t end = at_;
    while (end < text_.size() && (is_letter(text_[end]) || is_digit(text_[end]))) ++end;
    const std::string_view name = text_.substr(at_, end - at_);
    if (const auto known = std::ranges::find(names_, name); known != names_.end()) {
      at_ = end;
      steps_.push_back({Operation::name, 0, static_cast<std::size_t>(known - names_.begin())});
      return;
    }
    for (const auto& [function, operation] : kFunctions) {
      if (name != function) continue;
      at_ = end;
      bracket();
      steps_.push_back({operation});
      return;
    }
    throw ExpressionError(fmt::format("unknown name {} at column {}", in_quotes(name), at_ + 1), std::string(name));
  }

  std::string_view text_;
  std::span<const std::string_view> names_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<Expression::Step> steps_;
};

}  // namespace

Expression::Expression(std::string_view text, std::span<const std::string_view> names)
    : steps_(Parser(text, names).parse()) {}

double Expression::value(std::span<const double> values) const {
  std::vector<double> stack;
  stack.reserve(steps_.size());
  return value_as(values, stack);
}

bool Expression::uses(std::size_t name) const {
  return std::ranges::any_of(steps_,
                             [&](const Step& step) { return step.operation == Operation::name && step.name == name; });
}

bool is_expression_name(std::string_view name) {
  return !name.empty() && is_letter(name.front()) &&
         std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c); }) &&
         std::ranges::none_of(kFunctions, [&](const auto& function) { return function.first == name; });
}

}  // namespace batchwright
