#pragma once

#include <string>
#include <vector>

#include "report/legend.hpp"
#include "report/scale.hpp"

namespace batchwright::report {

/// The words that differ between two marks of the same shape. Both texts are markup.
struct Caption {
  std::string batch;
  double batch_width = 0;  ///< In pixels.
  std::string when;
};

/// Draws the rows of one site, and marks on them with their labels and tooltips, downwards from y = 0.
class Painter {
 public:
  Painter(const Site& site, const Scale& scale);

  [[nodiscard]] int height() const;
  /// The pixels that the rows' names take.
  [[nodiscard]] double names_width() const;
  /// The rows' names, which end at x = 0.
  [[nodiscard]] std::string names() const;
  /// The lines between rows.
  [[nodiscard]] std::string rules() const;

  [[nodiscard]] std::string paint(const Mark& mark, const Caption& caption) const;
  [[nodiscard]] std::string paint(const Marks& marks, const Schedule& schedule) const;

 private:
  struct Row {
    std::string name;
    int top = 0;
    double most = 1;  ///< The level that fills it.
  };

  [[nodiscard]] std::string tooltip(const Mark& mark, const Caption& caption) const;
  [[nodiscard]] std::string labels(const Mark& mark, const Caption& caption, Interval during) const;

  const Site& site_;
  const Scale& scale_;
  std::vector<Row> rows_;
};

}  // namespace batchwright::report
