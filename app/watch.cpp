#include "watch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <ctime>
#include <map>
#include <utility>

#include "console.hpp"

namespace batchwright::app {
namespace {

/// Even with no time left, the solver is asked for a first schedule.
constexpr double kLeastSeconds = 0.02;
constexpr double kSecondsBetweenFrames = 0.1;
/// `timeout` and the like send one request twice, to the process and to its group. That is not a second Ctrl-C.
constexpr long long kEchoMilliseconds = 200;

/// When the first signal came, on the monotonic clock; 0 before that.
std::atomic<long long> stop_asked_at = 0;
static_assert(std::atomic<long long>::is_always_lock_free);

void on_signal(int signal) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const long long now = 1 + clock.tv_sec * 1000LL + clock.tv_nsec / 1'000'000;
  long long first = 0;
  if (stop_asked_at.compare_exchange_strong(first, now) || now - first < kEchoMilliseconds) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// About how many tasks a schedule of the plant has. Where the solver chooses the count, the most that is likely.
double tasks_in(const Plant& plant) {
  constexpr double kMostChosen = 1000;
  std::map<std::string_view, double> ordered_batches;
  std::map<std::string_view, double> ordered_amount;
  for (const Order& order : plant.orders) {
    ordered_batches[order.product] += order.batches.value_or(1);
    ordered_amount[order.product] += order.amount.value_or(0);
  }
  double tasks = 0;
  for (const Product& product : plant.products) {
    const BatchRange range = product.batches.value_or(BatchRange{});
    const Demand demand = product.demand.value_or(Demand{});
    const double needed = std::max<double>(range.min, demand.min / product.batch_size);
    const double allowed = std::max<double>(range.max.value_or(0), demand.max.value_or(0) / product.batch_size);
    const double ordered = ordered_batches[product.name] + ordered_amount[product.name] / product.batch_size;
    const double batches = ordered > 0 ? ordered : std::max(needed, std::min(allowed, kMostChosen));
    tasks += batches * static_cast<double>(product.recipe.size());
  }
  return tasks;
}

// Seconds for each task of a schedule, with its cleaning: a little over what one core takes at 150,000 tasks.
constexpr double kSecondsToSummarise = 3e-6;
constexpr double kSecondsInAFront = 2e-6;
double seconds_to_write(Format format) { return format == Format::html ? 7e-6 : format == Format::csv ? 5e-6 : 3e-6; }

std::string figure(std::optional<double> value) { return value ? fmt::format("{:.8g}", *value) : "-"; }

}  // namespace

Watch::Watch(const Invocation& invocation)
    : quiet_(invocation.quiet), shows_progress_(!quiet_ && isatty(STDERR_FILENO) != 0) {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

double Watch::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

Effort Watch::effort(Effort asked, const Plant& plant, const Outputs& outputs) {
  const double tasks = tasks_in(plant);
  writing_ = quiet_ ? 0 : tasks * kSecondsToSummarise;
  for (const Format format : outputs.formats()) {
    writing_ += tasks * seconds_to_write(format);
    if (format == Format::json || format == Format::html) writing_per_point_ += tasks * kSecondsInAFront;
  }
  limit_ = asked.time_limit;
  if (limit_) {
    writing_ = std::min(writing_, *limit_ / 2);
    asked.time_limit = std::max(*limit_ - seconds() - writing_, kLeastSeconds);
  }
  asked.on_update = [this](const Update& update) { return on_update(update); };
  return asked;
}

bool Watch::on_update(const Update& update) {
  if (shows_progress_ && seconds() >= shown_at_ + kSecondsBetweenFrames) show_progress(update);
  const int points = std::min(update.points, most_points_);
  const bool front_needs_the_rest = limit_ && points > 0 && seconds() + writing_per_point_ * points > *limit_;
  return stop_asked_at == 0 && !front_needs_the_rest;
}

void Watch::show_progress(const Update& update) {
  shown_at_ = seconds();
  std::string line = fmt::format("best {}  bound {}", figure(update.best), figure(update.bound));
  if (update.best && update.bound && *update.best != 0) {
    line += fmt::format("  gap {:.1f}%", 100 * std::abs((*update.best - *update.bound) / *update.best));
  }
  if (update.points > 0) line = fmt::format("{} points", update.points);
  Console::complain(
      fmt::format("\r{}  {:.1f} s  ({})\x1B[K", line, shown_at_, stop_asked_at == 0 ? "Ctrl-C stops" : "stopping"));
}

void Watch::clear_progress() {
  if (std::exchange(shown_at_, 0) > 0) Console::complain("\r\x1B[K");
}

}  // namespace batchwright::app
