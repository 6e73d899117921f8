#include "batchwright/b2mml.hpp"
#include "batchwright/report.hpp"
#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"
#include "watch.hpp"

namespace batchwright::app {

Exit run(const SolveArguments& arguments) {
  Watch watch(arguments);
  const Console console(arguments);
  // The schedule of --start-from may be an output too: that is how one is improved in place.
  Outputs outputs({arguments.input, arguments.orders});
  outputs.add(arguments.outputs, kScheduleFormats);
  outputs.add_set_points(arguments.set_points);
  const Plant plant = console.read_plant(arguments.input);
  SolveOptions options = arguments.options;
  if (arguments.start_from) options.start_from = read_schedule(*arguments.start_from, &plant);
  options.effort = watch.effort(options.effort, plant, outputs);

  const Result result = solve(plant, options);
  watch.clear_progress();
  if (const bool infeasible = result.schedule.status == Status::infeasible;
      infeasible || result.schedule.status == Status::unknown) {
    const std::string files = outputs.write_failure(infeasible, to_json(result.schedule));
    return console.fail(infeasible, summary_text(plant, result) + files);
  }
  const std::string files = outputs.write([&](Format format) {
    if (format == Format::xlsx) return plan_xlsx(plant, result);
    if (format == Format::set_points) return set_points_csv(plant, result.schedule);
    if (format == Format::xml) return to_b2mml(plant, result.schedule);
    if (format == Format::html) return page_html(plant, result);
    if (format == Format::svg) return chart_svg(plant, result);
    return format == Format::csv ? to_csv(plant, result.schedule) : to_json(result.schedule);
  });
  if (!arguments.quiet) console.say(summary_text(plant, result) + files);
  return Exit::done;
}

}  // namespace batchwright::app
