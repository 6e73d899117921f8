#include <algorithm>

#include "batchwright/report.hpp"
#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"
#include "watch.hpp"
#include "writing_time.hpp"

namespace batchwright::app {
namespace {

/// Loading the program, and handing back the memory of a large front.
constexpr double kSecondsToStartAndExit = 0.03;

}  // namespace

Exit run(const ParetoArguments& arguments) {
  Watch watch(arguments);
  const Console console(arguments);
  Outputs outputs({arguments.input, arguments.orders});
  outputs.add(arguments.outputs, kResultFormats);
  const Plant plant = console.read_plant(arguments.input);
  ParetoOptions options = arguments.options;
  options.effort = watch.effort(options.effort, plant, outputs);
  if (auto& limit = options.effort.time_limit) *limit -= std::min(kSecondsToStartAndExit, *limit / 10);
  options.seconds_per_point = seconds_to_write_point(plant, outputs.formats());

  // Static, so that no time goes on freeing thousands of schedules: `main` skips static destructors.
  static const Front front = pareto(plant, options);
  watch.clear_progress();
  if (front.points.empty()) {
    const std::string files = outputs.write_failure(front.infeasible, to_json(front));
    return console.fail(front.infeasible, summary_text(plant, front) + files);
  }
  const std::string files = outputs.write([&](Format format) {
    if (format == Format::xlsx) return plan_xlsx(plant, front);
    if (format == Format::html) return page_html(plant, front);
    if (format == Format::svg) return chart_svg(plant, front);
    return format == Format::csv ? to_csv(front) : to_json(front);
  });
  if (!arguments.quiet) console.say(summary_text(plant, front) + files);
  return Exit::done;
}

}  // namespace batchwright::app
