#pragma once

// A schedule in the making, for enumeration: the decisions so far, as rules on its instants.

#include <map>
#include <span>
#include <string>
#include <vector>

#include "support/choices.hpp"
#include "support/timing.hpp"

namespace batchwright::support {

/// The plant's calendars, downtime and resources, in ticks.
struct Ground {
  Ground(const Plant& plant_to_lay_out, bool latest);
  Ground(const Ground&) = delete;
  Ground& operator=(const Ground&) = delete;

  const Plant& plant;
  bool backwards;
  double reach;  ///< If the plant has a schedule, a best one ends by then.
  std::map<std::string, Stretches> calendars;
  std::vector<Stretches> downtime;  ///< By vessel.
  std::map<std::string, Supply> supplies;
};

struct TimedTask {
  const Leg* leg = nullptr;
  Point start;
  Point load;
  Point process;
  Point process_end;
  Point unload;
  Point end;
};

struct TimedStay {
  int batch = 0;
  int vessel = 0;
  Period period;         ///< It covers the stay, and may reach further unless a hold time depends on it.
  Period turns;          ///< The places of its moves in and out, in one order of all moves.
  bool moved_in = true;  ///< False for a stage in line.
  int first_task = 0;
  int last_task = 0;
};

struct TimedCleaning {
  int vessel = 0;
  const std::string* from = nullptr;
  const std::string* to = nullptr;
  Scrub scrub;
  Point start;
  int ahead_of = 0;  ///< A batch, or -1 for a final cleaning.
};

class Candidate {
 public:
  Candidate(const Ground& ground, std::span<const Batch> batches);

  Timing timing;
  std::vector<TimedStay> stays;
  std::vector<TimedCleaning> cleanings;

  /// Adds the next batch's tasks and stays. Says whether the route suits its pins.
  [[nodiscard]] bool add_batch(int batch, const Route& route);
  /// The instants of which the earliest is the stay's start, and those of which the latest is its end.
  [[nodiscard]] std::vector<Point> starts_of(const TimedStay& stay) const;
  [[nodiscard]] std::vector<Point> ends_of(const TimedStay& stay) const;
  void add_succession(const TimedStay& earlier, const TimedStay& later);
  /// Either stay may be null.
  void add_cleaning(TimedCleaning cleaning, const TimedStay* earlier, const TimedStay* later);

  /// Once every batch is added, no schedule that keeps these decisions does better. The timing must be settled.
  [[nodiscard]] double best_case(const std::string& objective) const;
  [[nodiscard]] Schedule schedule() const;

 private:
  void add_task(const Product& product, std::size_t stage, const Leg& leg);
  void add_transfer(const Product& product, std::size_t stage, const TimedTask& from, const TimedTask& to);
  void add_stays(int batch, int first_task);
  void add_stay(const TimedStay& stay);
  [[nodiscard]] double lateness(double sign) const;
  [[nodiscard]] double burden(const std::string& name) const;

  const Ground* ground_;
  std::span<const Batch> batches_;
  std::vector<TimedTask> tasks_;
  std::vector<int> last_tasks_;  ///< By batch.
};

}  // namespace batchwright::support
