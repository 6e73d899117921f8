#pragma once

#include <chrono>

#include "commands.hpp"
#include "outputs.hpp"

namespace batchwright::app {

/// Watches over one run of a solver: it holds the whole command to its time limit, shows progress on a terminal, and
/// turns Ctrl-C or SIGTERM into a request to stop. Make it first, since its clock starts then.
class Watch {
 public:
  explicit Watch(const Invocation& invocation);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch() { clear_progress(); }

  /// The effort to give the solver, less the time spent so far and that needed for the outputs. It refers to the watch.
  [[nodiscard]] Effort effort(Effort asked, const Plant& plant, const Outputs& outputs);

  void clear_progress();

 private:
  [[nodiscard]] double seconds() const;
  void show_progress(const Update& update);

  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool quiet_;
  bool shows_progress_;
  double shown_at_ = 0;  ///< 0 while nothing is on the screen.
};

}  // namespace batchwright::app
