#pragma once

// The times of a schedule's events as variables and rows of a nonlinear program.

#include <vector>

#include "backends/nonlinear.hpp"
#include "flexible/timetable.hpp"

namespace batchwright::dynamics {

class Timeline {
 public:
  /// `lengths` are the processing times of the timetable's spans.
  Timeline(nonlinear::Program& program, const flexible::Timetable& table, std::vector<nonlinear::Term> lengths);

  [[nodiscard]] nonlinear::Term event(int index) const { return events_[index]; }
  /// What the program's cost would gain if the span took up more time.
  [[nodiscard]] double price_of_span(const nonlinear::Solution& solution, std::size_t span) const {
    return solution.prices[span_rows_[span]];
  }

  /// The solution's times, with each event as early as its spans' lengths allow. With `keep_ends`, no batch ends
  /// earlier.
  [[nodiscard]] std::vector<double> earliest_times(const nonlinear::Solution& solution, bool keep_ends) const;

 private:
  void add_events(nonlinear::Program& program);
  void add_lags(nonlinear::Program& program);

  const flexible::Timetable& table_;
  std::vector<nonlinear::Term> lengths_;
  double scale_ = 1;
  std::vector<nonlinear::Term> events_;
  std::vector<int> span_rows_;
};

}  // namespace batchwright::dynamics
