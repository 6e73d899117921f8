#pragma once

#include <vector>

#include "line/archive.hpp"

namespace batchwright::front {

/// What some points do not cover is a union of boxes, each of all that is below one corner in every objective (the
/// local upper bounds of Klamroth, Lacour and Vanderpooten).
class Gaps {
 public:
  explicit Gaps(int objectives);

  /// Oldest first.
  [[nodiscard]] const std::vector<Values>& corners() const { return corners_; }

  /// Takes away what the point covers.
  void split_at(const Values& point);
  /// Drops the boxes that lie within this one, now and later.
  void close(const Values& box);

 private:
  [[nodiscard]] bool within(const Values& inner, const Values& outer) const;

  int objectives_;
  std::vector<Values> corners_;
  std::vector<Values> closed_;
};

}  // namespace batchwright::front
