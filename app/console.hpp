#pragma once

#include <string_view>
#include <vector>

#include "commands.hpp"

namespace batchwright::app {

/// Results go to standard output; warnings and errors go to standard error. Text brings its own newlines.
class Console {
 public:
  explicit Console(const Invocation& invocation) : orders_(invocation.orders), quiet_(invocation.quiet) {}

  void say(std::string_view text) const;
  void warn(const std::vector<Diagnostic>& warnings) const;
  /// A result that makes the command fail. When quiet, it is shown as an error.
  void verdict(std::string_view text) const { quiet_ ? complain(text) : say(text); }
  /// Even when quiet.
  static void complain(std::string_view text);
  /// HiGHS 1.12 now and then prints a debugging line, whatever its options say. `say` and std::cout are not muted.
  static void mute_solvers();

  /// Reads the plant, with the orders of --orders, and shows its warnings.
  [[nodiscard]] Plant read_plant(const std::string& path) const;

  /// For a run that ended with no schedule: shows the summary as a verdict, and gives the exit status.
  [[nodiscard]] Exit fail(bool infeasible, std::string_view summary) const;

 private:
  std::string orders_;
  bool quiet_;
};

}  // namespace batchwright::app
