#include "batchwright/reschedule.hpp"

#include "dynamics/dynamics.hpp"
#include "flexible/flexible.hpp"
#include "plant/curve.hpp"
#include "plant/network.hpp"
#include "solve/sequential.hpp"

namespace batchwright {

Replan reschedule(const Plant& plant, const Schedule& running, const Events& events, const RescheduleOptions& options) {
  validate(options.effort);
  validate(plant);
  refuse_network(plant, "`reschedule`");
  if (has_dynamics(plant)) return reschedule_dynamic(plant, running, events, options);
  if (has_time_ranges(plant)) return reschedule_flexible(plant, running, events, options);
  Scheduler fixed;
  return reschedule_sequential(plant, running, events, options, fixed);
}

}  // namespace batchwright
