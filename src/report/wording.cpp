#include "report/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

#include "plant/defaults.hpp"

namespace batchwright::report {
namespace {

std::string metric_unit(const Plant& plant, const std::string& metric) {
  std::string time{unit_symbol(plant.time_unit)};
  if (metric == "makespan" || metric == "tardiness" || metric == "earliness") return time;
  if (metric == "profitability" || metric == "productivity") return "per " + time;
  for (const ImpactCategory& category : plant.categories) {
    if (category.name == metric) return category.unit;
  }
  return "";
}

}  // namespace

std::string number(double value, int decimals) {
  const double size = std::abs(value);
  if (size < 1e-12) return "0";
  if (size < 1) decimals -= static_cast<int>(std::floor(std::log10(size)));
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string percent(double share) { return fmt::format("{}%", std::lround(100 * share)); }

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string listed(const std::vector<std::string>& items, std::size_t total) {
  const bool more = total > items.size();
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 == items.size() && !more ? " and " : ", ";
    text += items[i];
  }
  return more ? fmt::format("{} and {} more", text, total - items.size()) : text;
}

std::string first_few(const std::vector<std::string>& items, std::size_t most) {
  if (items.size() == most + 1) return listed(items);
  return listed({items.begin(), items.begin() + static_cast<std::ptrdiff_t>(std::min(most, items.size()))},
                items.size());
}

std::string_view unit_symbol(TimeUnit unit) {
  return unit == TimeUnit::minutes ? "min" : unit == TimeUnit::days ? "d" : "h";
}

double seconds_per(TimeUnit unit) { return 3600 * hours_per(unit); }

std::string duration_text(const Plant& plant, double length) {
  const long long minutes = std::llround(length * seconds_per(plant.time_unit) / 60);
  if (!plant.start || minutes <= 0 || plant.time_unit == TimeUnit::days) {
    return fmt::format("{} {}", number(length), unit_symbol(plant.time_unit));
  }
  if (minutes < 60) return fmt::format("{} min", minutes);
  if (minutes % 60 == 0) return fmt::format("{} h", minutes / 60);
  return fmt::format("{} h {} min", minutes / 60, minutes % 60);
}

std::string clock_text(const Plant& plant, double instant, const char* pattern) {
  const auto zero = static_cast<double>(plant.start.value_or(std::chrono::local_seconds{}).time_since_epoch().count());
  const std::time_t clock = 60 * std::llround((zero + instant * seconds_per(plant.time_unit)) / 60);
  std::tm parts{};
  gmtime_r(&clock, &parts);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), pattern, &parts)};
}

std::string instant_text(const Plant& plant, double instant) {
  return plant.start ? clock_text(plant, instant, "%a %-d %b %H:%M") : duration_text(plant, instant);
}

std::string metric_heading(const Plant& plant, const std::string& metric) {
  const std::string unit = metric_unit(plant, metric);
  return unit.empty() ? metric : fmt::format("{} ({})", metric, unit);
}

std::string metric_text(const Plant& plant, const std::string& metric, double value) {
  const std::string unit = metric_unit(plant, metric);
  return number(value, 4) + (unit.empty() ? "" : " " + unit);
}

std::string title_of(const Plant& plant) { return plant.name.empty() ? "Unnamed plant" : plant.name; }

}  // namespace batchwright::report
