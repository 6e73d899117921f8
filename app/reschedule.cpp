#include "batchwright/b2mml.hpp"
#include "batchwright/report.hpp"
#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"
#include "watch.hpp"

namespace batchwright::app {

Exit run(const RescheduleArguments& arguments) {
  Watch watch(arguments);
  const Console console(arguments);
  Outputs outputs({arguments.input, arguments.orders, arguments.schedule, arguments.events});
  outputs.add(arguments.outputs, kScheduleFormats);
  outputs.add_set_points(arguments.set_points);
  outputs.add_plants(arguments.updated_plants);
  const Plant plant = console.read_plant(arguments.input);
  const Schedule running = read_schedule(arguments.schedule, &plant);
  const Events events = read_events(arguments.events, plant, &running);
  RescheduleOptions options = arguments.options;
  options.effort = watch.effort(options.effort, plant, outputs);

  const Replan replan = reschedule(plant, running, events, options);
  watch.clear_progress();
  const Schedule& schedule = replan.result.schedule;
  if (const bool infeasible = schedule.status == Status::infeasible; infeasible || schedule.status == Status::unknown) {
    const std::string files = outputs.write_failure(infeasible, to_json(schedule));
    return console.fail(infeasible, summary_text(plant, running, replan) + files);
  }
  const auto render = [&](Format format) {
    if (format == Format::xlsx) return plan_xlsx(replan.plant, replan.result);
    if (format == Format::set_points) return set_points_csv(replan.plant, schedule);
    if (format == Format::xml) return to_b2mml(replan.plant, schedule);
    if (format == Format::html) return page_html(plant, running, replan);
    if (format == Format::svg) return chart_svg(plant, running, replan);
    return format == Format::csv ? to_csv(replan.plant, schedule) : to_json(schedule);
  };
  std::string files = outputs.write(render, &replan.plant);
  if (!arguments.outputs.empty() && arguments.updated_plants.empty()) {
    files += "To check this schedule or replan it later, write its plant too, with --updated-plant FILE.yaml.\n";
  }
  if (!arguments.quiet) console.say(summary_text(plant, running, replan) + files);
  return Exit::done;
}

}  // namespace batchwright::app
