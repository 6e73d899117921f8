#pragma once

// A network's schedule with its names looked up, and the rules that only networks have.

#include <string>
#include <vector>

#include "check/network/history.hpp"
#include "check/review.hpp"

namespace batchwright::checking {

struct ReadRun {
  const TaskRun* run = nullptr;
  int number = 0;  ///< In Schedule::runs.
  int task = 0;
  const TaskMode* mode = nullptr;  ///< Null if the task cannot run on its unit.
  /// The rates that count: none for a batch. Where the listed ones do not fit the run, one that gives its amount.
  std::vector<RateStep> rates;
  bool rates_fit = true;
};

struct ReadHold {
  const TankHold* hold = nullptr;
  std::string name;
  int tank = 0;
  int material = 0;
};

/// What can be read of a schedule. Vessels follow the same rules in both kinds of plant, so it also puts the schedule
/// as a sequential one, in which each run and each hold is a batch of one stage, and tanks are units.
struct NetworkReading {
  NetworkReading(const Plant& plant_to_read, const Schedule& schedule_to_read);

  const Plant& plant;
  const Schedule& schedule;
  Names materials;
  std::vector<std::string> run_names;  ///< By Schedule::runs: "Heating run 3".
  std::vector<ReadRun> runs;
  std::vector<ReadHold> holds;
  std::vector<ShippedOrder> orders;
  std::vector<Violation> left_out;
  Plant as_sequential;
  Schedule as_batches;
};

struct NetworkReview : NetworkReading {
  NetworkReview(const Plant& plant_to_read, const Schedule& schedule_to_read);
  NetworkReview(const NetworkReview&) = delete;
  NetworkReview& operator=(const NetworkReview&) = delete;

  Review vessels;  ///< Of the sequential form. It keeps all the violations.
  NetworkHistory history;

  void flag(const char* rule, const std::string& run, const std::string& subject, std::string message) {
    vessels.violations.push_back({rule, run, 0, subject, std::move(message)});
  }
};

std::vector<StockHistory> follow_stocks(const NetworkReading& reading);
std::vector<std::vector<LoadStep>> follow_loads(const NetworkReview& review);
/// Fills in the totals and the metrics, from the stocks.
void settle_accounts(const NetworkReview& review, NetworkHistory& history);

void check_runs(NetworkReview& review);
void check_holds(NetworkReview& review);
void check_shipments(NetworkReview& review);
void check_stocks(NetworkReview& review);
void check_loads(NetworkReview& review);

/// Every rule but those on what the schedule claims of itself.
void check_network(NetworkReview& review);

}  // namespace batchwright::checking
