#pragma once

// A chart's parts, in one form for both kinds of plant. The OpenAPI file gives their meanings.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/marks.hpp"
#include "server/view/view.hpp"

namespace batchwright::server {

struct Drawing {
  struct Row {
    std::string name;
    std::string_view kind;
    double top = 1;
  };
  struct BatchEntry {
    std::string id;
    int product = 0;
    std::optional<std::string> order;
    double late_by = 0;
    std::optional<double> due;
  };
  struct Bar {
    enum Flag { pinned = 1, started = 2, has_profile = 4 };
    int batch = 0;
    int stage = 0;  ///< From 0.
    int row = 0;
    Interval during;
    int units = 0;
    int flags = 0;
  };
  struct Sign {
    report::Mark mark;
    int bar = -1;
    std::string label;
  };
  struct Curve {
    int row = 0;
    int product = -1;
    report::LevelCurve points;
  };

  /// The number of that set in `unit_sets`.
  int unit_set(const std::vector<int>& units);

  std::string caption;
  std::vector<Row> rows;
  std::vector<BatchEntry> batches;
  std::vector<Bar> bars;
  std::vector<std::vector<int>> unit_sets;
  std::vector<Sign> signs;
  std::vector<Curve> curves;
};

Drawing drawing_of(const Study& study);

}  // namespace batchwright::server
