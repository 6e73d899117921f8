#pragma once

// What there is to say of a schedule, for the terminal and for the page alike.

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "report/timeline.hpp"

namespace batchwright::report {

/// Plain text: "Bottleneck", "R1", "busy for 82% of its open hours".
struct Finding {
  std::string topic;
  std::string headline;
  std::string detail;
  std::vector<std::string> items;  ///< Sentences; a terminal shows only the first few.
  std::size_t total = 0;           ///< How many there are, if more than `items` holds.
  std::string more_detail;         ///< For a terminal alone: a page has it in tables.
};
using Findings = std::vector<Finding>;

using Figures = std::vector<std::pair<std::string, double>>;

/// "A 5", "B 3": the largest figures that are not 0.
std::vector<std::string> largest(Figures figures, std::string (*text_of)(double), std::size_t most = SIZE_MAX);

inline bool has_schedule(const Schedule& schedule) {
  return schedule.status == Status::optimal || schedule.status == Status::feasible || !schedule.batches.empty();
}

/// "optimal", "feasible", "infeasible", or that nothing was found.
std::string status_text(const Schedule& schedule);

/// The objective with its bound and gap; or, with no schedule, the conflict and its cures.
Findings outcome_of(const Plant& plant, const Schedule& schedule);

/// What was made, late orders, the bottleneck, the busiest units, lost time, cost and impact.
/// The reasons of the latest orders, up to `most_reasons`, are the items of the finding on orders.
Findings findings_of(const Timeline& timeline, std::size_t most_reasons);

/// One line for the top of a chart: status, objective, batches, dates and late orders.
std::string caption_of(const Timeline& timeline);

/// None if there are no notes.
Findings notes_of(const std::vector<std::string>& notes);

void append(Findings& findings, Findings more);

}  // namespace batchwright::report
