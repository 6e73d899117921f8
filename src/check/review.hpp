#pragma once

// The rules, family by family, and what they need to word a violation.

#include <string>
#include <vector>

#include "check/reading.hpp"

namespace batchwright::checking {

/// A batch's task, as a violation names it. The stage counts from 0.
struct Culprit {
  int batch = kUnknown;
  int stage = kUnknown;
};

struct Review : Reading {
  Review(const Plant& plant_to_read, const Schedule& schedule_to_read);

  std::vector<Violation> violations;

  void flag(const char* rule, Culprit culprit, const std::string& subject, std::string message);

  /// A cleaning's faults are put down to the task that it follows, which replanning leaves where it is.
  [[nodiscard]] static Culprit soiled_by(const VesselLog& log, const Wash& wash);

  /// "6.5 h", or "Mon 2026-01-05 12:30 (6.5 h)" in a plant with a start.
  [[nodiscard]] std::string at(double instant) const;
  /// "6.5 h".
  [[nodiscard]] std::string length(double time) const;
  /// "A-1 stage 2", with the stage's name if it has one.
  [[nodiscard]] std::string task_name(Culprit task) const;
  /// "The cleaning of U1 from A to B at 6.5 h".
  [[nodiscard]] std::string wash_name(const Wash& wash) const;
};

/// As Review::at and Review::length.
std::string instant_text(const Plant& plant, double instant);
std::string length_text(const Plant& plant, double time);

/// At most six decimals, and no trailing zeros.
std::string figure(double value);

/// "A", "A and B", "A, B and C".
std::string listed(const std::vector<std::string>& names, const char* last_link = "and");

void check_batches(Review& review);
void check_progress(Review& review);
void check_tasks(Review& review);
void check_processes(Review& review);
void check_vessels(Review& review);
void check_sequence(Review& review);
void check_cleanings(Review& review);
void check_resources(Review& review);
void check_moves(Review& review);

}  // namespace batchwright::checking
