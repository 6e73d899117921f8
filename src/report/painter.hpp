#pragma once

#include <string>
#include <vector>

#include "report/legend.hpp"
#include "report/scale.hpp"

namespace batchwright::report {

struct Label {
  std::string markup;
  double width = 0;  ///< In whole pixels.
};

/// A batch's name, and the same without its number, which leaves its order or product, for bars with little room.
struct BatchLabels {
  explicit BatchLabels(std::string_view id);

  Label full;
  Label brief;
};

/// Draws the rows of one site, and marks on them with their labels and tooltips, downwards from y = 0.
class Painter {
 public:
  Painter(const Site& site, const Scale& scale);

  [[nodiscard]] int height() const;
  [[nodiscard]] int top_of(int row) const { return rows_[row].top; }
  /// The pixels that the rows' names take.
  [[nodiscard]] double names_width() const;
  /// The rows' names, which end at x = 0.
  [[nodiscard]] std::string names() const;
  /// The lines between rows.
  [[nodiscard]] std::string rules() const;

  /// `when` is the markup for the mark's times.
  [[nodiscard]] std::string paint(const Mark& mark, const BatchLabels& batch, const std::string& when) const;
  [[nodiscard]] std::string paint(const Marks& marks, const Schedule& schedule) const;

 private:
  struct Row {
    std::string name;
    int top = 0;
    double most = 1;  ///< The level that fills it.
  };

  [[nodiscard]] std::string tooltip(const Mark& mark, const std::string& batch, const std::string& when) const;
  [[nodiscard]] std::string labels(const Mark& mark, const BatchLabels& batch, Interval during) const;

  const Site& site_;
  const Scale& scale_;
  std::vector<Row> rows_;
};

}  // namespace batchwright::report
