#include <fmt/core.h>

#include "plant/network.hpp"
#include "plant/objectives.hpp"
#include "report/gantt.hpp"
#include "server/view/view.hpp"

namespace batchwright::server {

Study::Study(const Plant& its_plant, const Schedule& its_schedule) : plant(its_plant), schedule(its_schedule) {
  if (is_network(plant)) {
    window = network.emplace(plant, std::vector{&schedule}).window();
  } else {
    window = report::window_of(plant, {&schedule});
    timeline.emplace(site_.emplace(plant, window.to), schedule);
  }
}

Study study_of(const State& state) {
  const Schedule& schedule = require_schedule(state);
  return {*state.fitted->plant, schedule};
}

std::string id_of_batch(const Schedule& schedule, std::size_t index) {
  return schedule.runs.empty() ? schedule.batches[index].id
                               : fmt::format("{} #{}", schedule.runs[index].task, index + 1);
}

std::string_view better_of(const std::string& metric) {
  return is_maximised(metric) || metric == "amount" || metric == "revenue" ? "higher" : "lower";
}

}  // namespace batchwright::server
