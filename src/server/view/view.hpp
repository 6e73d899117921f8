#pragma once

// What the API shows, as JSON. src/report works it out.

#include <cstddef>
#include <optional>
#include <string>

#include "report/network/study.hpp"
#include "report/timeline.hpp"
#include "server/store/scenario.hpp"

namespace batchwright::server {

/// A checked schedule of either kind of plant, as the reports see it. Both must outlive this.
class Study {
 public:
  Study(const Plant& its_plant, const Schedule& its_schedule);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;
  ~Study() = default;

  [[nodiscard]] const report::Site& site() const { return network ? account().site : *site_; }
  [[nodiscard]] const report::NetworkAccount& account() const { return network->accounts().front(); }

  const Plant& plant;
  const Schedule& schedule;
  Interval window;
  /// It has one of the two.
  std::optional<report::NetworkStudy> network;
  std::optional<report::Timeline> timeline;

 private:
  std::optional<report::Site> site_;
};

/// Throws Refusal if the state has no schedule.
Study study_of(const State& state);

/// A network's runs stand for batches.
std::string id_of_batch(const Schedule& schedule, std::size_t index);

/// With the changes from `before`, if that is given.
std::string chart_json(const Study& study, const Schedule* before);
std::string batch_json(const Study& study, std::size_t index);
std::string work_list_json(const Study& study, std::size_t row);
std::string tables_json(const State& state);

std::string scenario_json(Scenario& scenario);
std::string plant_json(const State& state);
std::string front_json(const State& state);

/// `lower` or `higher`.
std::string_view better_of(const std::string& metric);

}  // namespace batchwright::server
