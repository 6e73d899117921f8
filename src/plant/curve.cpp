#include "plant/curve.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "plant/expression.hpp"

namespace batchwright {

double evaluate(const Curve& curve, double t) {
  if (const auto* number = std::get_if<double>(&curve)) return *number;
  if (const auto* text = std::get_if<std::string>(&curve)) {
    constexpr std::array<std::string_view, 1> kNames{"t"};
    return Expression(*text, kNames).value({&t, 1});
  }
  const auto& table = std::get<2>(curve);
  const auto next = std::ranges::upper_bound(table, t, {}, &std::pair<double, double>::first);
  if (next == table.begin()) return next->second;
  const auto& [last_t, last_value] = *(next - 1);
  if (next == table.end()) return last_value;
  return last_value + (next->second - last_value) * (t - last_t) / (next->first - last_t);
}

}  // namespace batchwright
