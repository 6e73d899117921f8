#include "watch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <ctime>
#include <utility>

#include "console.hpp"
#include "writing_time.hpp"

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
  if (auto& limit = asked.time_limit) {
    const double writing = std::min(seconds_to_write_schedule(plant, outputs.formats(), !quiet_), *limit / 2);
    limit = std::max(*limit - seconds() - writing, kLeastSeconds);
  }
  asked.on_update = [this](const Update& update) {
    if (shows_progress_ && seconds() >= shown_at_ + kSecondsBetweenFrames) show_progress(update);
    return stop_asked_at == 0;
  };
  return asked;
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
