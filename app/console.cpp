#include "console.hpp"

#include <cstdio>

#include "batchwright/tables.hpp"

namespace batchwright::app {
namespace {

std::FILE* const kOutput = stdout;

}  // namespace

void Console::mute_solvers() {
  if (std::FILE* nowhere = std::fopen("/dev/null", "we")) stdout = nowhere;
}

void Console::say(std::string_view text) const {
  if (quiet_) return;
  std::fwrite(text.data(), 1, text.size(), kOutput);
  std::fflush(kOutput);
}

void Console::warn(const std::vector<Diagnostic>& warnings) const {
  if (quiet_) return;
  for (const Diagnostic& warning : warnings) complain("warning: " + to_string(warning) + "\n");
}

void Console::complain(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

Plant Console::read_plant(const std::string& path) const {
  std::vector<Diagnostic> warnings;
  Plant plant =
      orders_.empty() ? batchwright::read_plant(path, &warnings) : read_plant_with_orders(path, orders_, &warnings);
  warn(warnings);
  return plant;
}

Exit Console::fail(bool infeasible, std::string_view summary) const {
  verdict(summary);
  return infeasible ? Exit::infeasible : Exit::nothing_found;
}

}  // namespace batchwright::app
