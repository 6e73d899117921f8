#include "batchwright/check.hpp"

#include <fmt/core.h>

#include "commands.hpp"
#include "console.hpp"

namespace batchwright::app {
namespace {

std::string listed(const std::vector<Violation>& violations) {
  std::string text;
  for (const Violation& violation : violations) text += fmt::format("  [{}] {}\n", violation.rule, violation.message);
  return text;
}

std::string counted(std::size_t count) { return fmt::format("{} violation{}", count, count == 1 ? "" : "s"); }

}  // namespace

Exit run(const CheckArguments& arguments) {
  const Console console(arguments);
  const Plant plant = console.read_plant(arguments.input);
  const CheckReport report = check(plant, read_schedule(arguments.schedule, &plant));
  if (!report.waived.empty()) {
    console.say(
        fmt::format("The plant's `progress` waives {}:\n{}", counted(report.waived.size()), listed(report.waived)));
  }
  if (!report.violations.empty()) {
    console.verdict(fmt::format("{} has {}:\n{}", arguments.schedule, counted(report.violations.size()),
                                listed(report.violations)));
    return Exit::violations;
  }
  console.say(fmt::format("{} is valid.\n", arguments.schedule));
  for (const auto& [name, value] : report.metrics) console.say(fmt::format("  {:<16} {:.10g}\n", name, value));
  return Exit::done;
}

}  // namespace batchwright::app
