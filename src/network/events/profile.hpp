#pragma once

#include <map>
#include <vector>

namespace batchwright::network::events {

/// A level through time, made of jumps and steady flows.
class Profile {
 public:
  explicit Profile(double level) { points_[0] = {level, level}; }

  void jump(double at, double amount);
  void flow(double from, double to, double amount);

  /// From just after `from` until just before `to`.
  [[nodiscard]] double lowest(double from, double to) const;
  [[nodiscard]] double highest(double from, double to) const;
  /// Adds the instants after `from` at which the level turns or jumps, each less `lead`.
  void list_turns(double from, double lead, std::vector<double>& times) const;

 private:
  struct Levels {
    double before = 0;
    double after = 0;
  };
  using Points = std::map<double, Levels>;

  [[nodiscard]] Levels at(double time) const;
  Points::iterator split(double time);
  /// Of the level times `sign`.
  [[nodiscard]] double least(double from, double to, double sign) const;

  Points points_;
};

}  // namespace batchwright::network::events
