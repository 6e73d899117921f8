#pragma once

// Instants tied by rules that each say "if this is late, that is late too". Such rules have one earliest solution and
// one latest, and pushing until nothing moves finds it.

#include <cmath>
#include <cstdint>
#include <vector>

#include "batchwright/plant.hpp"

namespace batchwright::support {

using Ticks = std::int64_t;

/// Thousandths of a time unit, and minutes of an hour, are whole ticks.
inline constexpr double kTicksPerUnit = 60'000;
/// Stands in for "just after": the least step that the checker tells from none.
inline constexpr Ticks kMoment = 6;

inline Ticks to_ticks(double time) { return std::llround(time * kTicksPerUnit); }

/// So long after an instant.
struct Point {
  int instant = 0;
  Ticks offset = 0;
};

inline Point operator+(Point point, double time) { return {point.instant, point.offset + to_ticks(time)}; }
inline Point operator-(Point point, double time) { return point + -time; }

struct Period {
  Point from;
  Point to;
};

/// Stretches of time, in order and apart. For the latest solution time runs backwards, and they are mirrored.
struct Stretches {
  Stretches(std::vector<Interval> intervals, bool backwards);
  struct Stretch {
    Ticks from = 0;
    Ticks to = 0;
  };
  std::vector<Stretch> all;

  [[nodiscard]] std::vector<Stretch>::const_iterator first_ending_after(Ticks time) const;
  [[nodiscard]] bool covers(Ticks time) const;
  [[nodiscard]] Ticks next_change(Ticks time) const;
};

/// A resource: the parts of its capacity, each with its calendar or null.
using Supply = std::vector<std::pair<const Stretches*, double>>;

class Timing {
 public:
  Timing(Ticks reach, bool backwards) : reach_(reach), backwards_(backwards) {}

  /// A new instant between 0 and the reach.
  Point instant();

  void order(Point earlier, Point later, Ticks gap = 0);
  void tie(Point a, Point b);
  void not_before(Point point, double time);
  void not_after(Point point, double time);
  /// From the point, one stretch lasts for the length.
  void inside(Point point, Ticks length, const Stretches& open);
  void clear_of(Period period, const Stretches& stops);
  /// The period has exactly so much open time.
  void open_for(Period period, Ticks time, const Stretches& open);
  /// Held all through the period, or only while `open` if that is not null.
  void hold(Period period, const Supply& supply, double amount, const Stretches* open);

  /// Pushes until all the rules but the holds are kept, and says whether they can be.
  [[nodiscard]] bool settle();

  /// Empty if no resource is overloaded. Otherwise every solution with no overload keeps the rules of one of these.
  [[nodiscard]] std::vector<Timing> ways_out_of_overload() const;

  [[nodiscard]] double time_of(Point point) const {
    return static_cast<double>((backwards_ ? -low_[point.instant] : low_[point.instant]) + point.offset) /
           kTicksPerUnit;
  }

 private:
  struct Arc {
    int from = 0;
    int to = 0;
    Ticks length = 0;
  };
  struct Window {
    enum Kind { fits, avoids, spans };
    Kind kind = fits;
    Period period;
    Ticks length = 0;
    const Stretches* stretches = nullptr;
  };
  struct Hold {
    Period period;
    const Supply* supply = nullptr;
    double amount = 0;
    const Stretches* open = nullptr;
  };

  [[nodiscard]] Period facing(Period period) const;
  [[nodiscard]] Ticks at(Point point) const { return low_[point.instant] + point.offset; }
  bool push(Point point, Ticks time);
  void cap(Point point, Ticks time);
  bool push(const Window& window);
  [[nodiscard]] bool follow_arcs();
  [[nodiscard]] std::vector<Timing> ways_out(const Supply& supply, Ticks time) const;

  Ticks reach_;
  bool backwards_;
  std::vector<Ticks> low_;
  std::vector<Ticks> high_;
  std::vector<Arc> arcs_;
  std::vector<Window> windows_;
  std::vector<Hold> holds_;
};

}  // namespace batchwright::support
