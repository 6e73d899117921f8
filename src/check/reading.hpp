#pragma once

// A schedule with its names looked up and its stays laid out: what every rule reads.

#include <cmath>
#include <string>
#include <vector>

#include "batchwright/check.hpp"
#include "check/catalogue.hpp"
#include "check/ledger.hpp"
#include "check/open_hours.hpp"
#include "check/operation.hpp"
#include "check/stays.hpp"

namespace batchwright::checking {

inline constexpr double kTolerance = 2e-5;

inline bool same_time(double a, double b) { return std::abs(a - b) <= kTolerance; }
inline bool before(double a, double b) { return a < b - kTolerance; }

/// A stretch of no length overlaps another only from inside.
inline bool overlap(Interval a, Interval b) { return before(a.from, b.to) && before(b.from, a.to); }

/// Beyond this, a double no longer tells times a tolerance apart. Weekly calendars are laid out day by day, so a plant
/// with one gets two thousand years.
double furthest_time(const Plant& plant);

struct ReadTask {
  int unit = kUnknown;
  int tank = kUnknown;
  int mode = kUnknown;    ///< In Stage::units; unknown if the stage cannot run on its unit.
  bool stays_on = false;  ///< It and the task before it are one stay.
};

struct ReadBatch {
  int product = kUnknown;
  int order = kUnknown;
  int first_task = kUnknown;  ///< In Reading::tasks; unknown if its tasks cannot be read.
  const StartedBatch* started = nullptr;
  double amount = 0;  ///< What it really makes. The schedule's own figure stands where its profile bears it out.

  [[nodiscard]] bool legible() const { return first_task != kUnknown; }
};

/// Where the log of a vessel cannot be trusted, the rules that build on it keep silent.
struct Doubts {
  bool incomplete = false;    ///< An illegible batch or cleaning may belong in it.
  std::vector<int> run_into;  ///< By stay: one that starts no later and overlaps it, or unknown. Empty if none does.
  std::vector<bool> clashes;  ///< By stay: it overlaps another. Empty if none does.

  [[nodiscard]] bool clash(int stay) const { return stay >= 0 && stay < std::ssize(clashes) && clashes[stay]; }
};

struct Reading {
  Reading(const Plant& plant_to_read, const Schedule& schedule_to_read);

  const Plant& plant;
  const Schedule& schedule;
  Catalogue catalogue;
  std::vector<ReadBatch> batches;
  std::vector<ReadTask> tasks;
  std::vector<VesselLog> logs;
  std::vector<Doubts> doubts;              ///< By vessel.
  std::vector<Violation> illegible;        ///< Why batches and cleanings were left out.
  std::vector<const Cleaning*> forgotten;  ///< Cleanings of the progress that the schedule lacks.
  double makespan = 0;
  std::vector<OpenHours> calendars;
  std::vector<Operation> operations;  ///< As `tasks`; empty if no stage has a range, conditions or dynamics.

  /// Null for no calendar.
  [[nodiscard]] const OpenHours* hours(const std::optional<std::string>& calendar) const {
    return calendar ? &calendars[catalogue.calendars[*calendar]] : nullptr;
  }

  /// For a pausable stage, in open hours.
  [[nodiscard]] double processing_time(int batch, int stage) const;
  [[nodiscard]] const Operation& operation(int batch, int stage) const {
    return operations[batches[batch].first_task + stage];
  }

  [[nodiscard]] const ReadTask& task(int batch, int stage) const { return tasks[batches[batch].first_task + stage]; }
  [[nodiscard]] const Product& product_of(int batch) const { return plant.products[batches[batch].product]; }
  [[nodiscard]] const std::string& id_of(const Stay& stay) const { return schedule.batches[stay.batch].id; }

  /// The product in the vessel at that place among its stays; before the first and after the last, the state it is in.
  [[nodiscard]] const std::string& contents(const VesselLog& log, int stay) const;

  /// Null unless the task is part of the plant's progress.
  [[nodiscard]] const StartedTask* started(int batch, int stage) const;
};

/// Puts the stays in order, finds those that overlap, and places each wash in a gap and gives it its entry.
void arrange(Reading& reading, int vessel);

/// Fills in the operations, and each batch's amount.
void operate(Reading& reading);

std::vector<double> amounts_by_product(const Reading& reading);
std::vector<LedgerLine> ledger_of(const Reading& reading);
Metrics metrics_of(const Reading& reading);

}  // namespace batchwright::checking
