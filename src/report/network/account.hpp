#pragma once

// A network's schedule as its vessels, stocks and resources see it.

#include <string>
#include <vector>

#include "check/network/history.hpp"
#include "report/site.hpp"

namespace batchwright::report {

/// The plant with a product for each task, and then for each material, which is how a chart's parts know them.
Plant charted_form(const Plant& network);

/// The last instant at which anything happens, late arrivals and shipments included.
double last_event(const NetworkHistory& history);

struct LevelPoint {
  double time = 0;
  double level = 0;
};
/// Straight from point to point. A repeated time is a jump.
using LevelCurve = std::vector<LevelPoint>;

double peak_of(const LevelCurve& curve);

struct VesselTotals {
  int stays = 0;  ///< Runs, or holds.
  double taken = 0;
  double working = 0;  ///< A continuous run counts for the time that its amount takes at full rate.
  double cleaning = 0;
  double busy = 0;  ///< Work and cleaning, or for a tank its holds and cleaning, as a share of the open time.
};

struct ResourceTotals {
  double peak = 0;
  double busy = 0;
};

/// The site is that of the charted form. It and the schedule must outlive this.
struct NetworkAccount {
  NetworkAccount(const Site& its_site, const Schedule& its_schedule, NetworkHistory its_history);

  [[nodiscard]] const TaskMode& mode_of(const TaskRun& run) const;
  [[nodiscard]] int material_index(const std::string& name) const;
  /// A material has the colour of the first task that makes it; -1 if none does.
  [[nodiscard]] int colour_of(const std::string& material) const;
  /// The stretches up to `until` in which the material has some room, but no more than `most`.
  [[nodiscard]] std::vector<Holding> rooms_of(int material, double most, double until) const;

  const Site& site;
  const Plant& plant;
  const Schedule& schedule;
  NetworkHistory history;
  double makespan = 0;
  std::vector<LevelCurve> stocks;  ///< By material.
  /// By hold. A material's stock is one pool, so its split over tanks is one of many that would do.
  std::vector<LevelCurve> tank_levels;
  std::vector<VesselTotals> vessels;
  std::vector<ResourceTotals> resources;
};

}  // namespace batchwright::report
