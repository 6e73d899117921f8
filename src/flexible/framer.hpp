#pragma once

#include <vector>

#include "flexible/frame.hpp"

namespace batchwright::flexible {

/// Fills a frame in, one family of rules at a time.
class Framer {
 public:
  Framer(Frame& frame, const Tariffs& tariffs, const FrameSettings& settings);

  void run();

 private:
  /// A batch's unbroken time in a vessel.
  struct Stay {
    int task = 0;  ///< The first; for a tank, the one before it.
    int last_task = 0;
    Moment begin;  ///< No part of it is earlier,
    Moment end;    ///< and none later.
    Moment first;  ///< The earliest part in the plan,
    Moment last;   ///< and the latest.
  };
  struct Hold {
    Moment begin;
    Moment end;
    std::int64_t amount = 0;
    int vessel = kNone;
  };

  // framer.cpp: recipes and orders.
  [[nodiscard]] Tick planned(Moment moment) const { return moment.at(frame_.times); }
  static Moment instant(Tick time) { return {0, time}; }
  Moment add_event(Tick time);
  [[nodiscard]] Moment tied(Moment moment, Tick time) const;
  void order(Moment earlier, Moment later);
  void aim(Moment moment, Tick by);
  Moment after_all(const std::vector<Moment>& moments);
  Moment before_all(const std::vector<Moment>& moments);
  [[nodiscard]] Moment latest_of(const std::vector<Moment>& moments) const;
  [[nodiscard]] bool stays_on(int task) const;
  [[nodiscard]] bool may_wait(int task) const;
  void add_load(int task);
  void add_processing(int task);
  void add_unload(int task);
  void add_orders();

  // framer_vessels.cpp
  void add_vessels();
  Stay stay_in(int vessel, int first_task, int last_task);
  void add_gap(int vessel, const Stay* ahead, const Stay* behind, int cleaning);
  Moment add_cleaning(int vessel, const Stay* ahead, Moment freed, int cleaning);
  void follow_past_cleanings(int vessel, const Stay* ahead, const Stay& behind, bool cleaned_again);

  // framer_floor.cpp: calendars, downtime and resources.
  void keep_open(const Hours& hours, Moment begin, Moment end);
  void keep_clear(int vessel, Moment begin, Moment end);
  Moment open_time_before(const Hours& hours, Moment moment, bool is_end);
  void add_calendars(int task);
  void hold(const std::vector<Need>& needs, Moment begin, Moment end, int vessel);
  void hold_for_processing(int task);
  void add_shortages(int resource, std::int64_t peak);
  void hand_on(int resource);

  Frame& frame_;
  const Problem& problem_;
  const Tariffs& tariffs_;
  const FrameSettings& settings_;
  Plan& plan_;
  std::vector<const History::Started*> started_;  // By task.
  std::vector<std::vector<Hold>> holds_;          // By resource.
};

}  // namespace batchwright::flexible
