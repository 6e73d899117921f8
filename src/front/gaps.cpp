#include "front/gaps.hpp"

#include <algorithm>

namespace batchwright::front {

Gaps::Gaps(int objectives) : objectives_(objectives), corners_{{HUGE_VAL, HUGE_VAL, HUGE_VAL}} {}

void Gaps::split_at(const Values& point) {
  std::vector<Values> parts;
  std::erase_if(corners_, [&](const Values& corner) {
    for (int index = 0; index < objectives_; ++index) {
      if (point[index] > just_under(corner[index])) return false;
    }
    for (int index = 0; index < objectives_; ++index) (parts.emplace_back(corner))[index] = point[index];
    return true;
  });
  // Larger boxes first, so that those within them are seen to be needless.
  std::ranges::sort(parts, std::greater{});
  for (const Values& part : parts) {
    const auto holds = [&](const Values& corner) { return within(part, corner); };
    if (std::ranges::none_of(corners_, holds) && std::ranges::none_of(closed_, holds)) corners_.push_back(part);
  }
}

void Gaps::close(const Values& box) {
  closed_.push_back(box);
  std::erase_if(corners_, [&](const Values& corner) { return within(corner, box); });
}

bool Gaps::within(const Values& inner, const Values& outer) const {
  for (int index = 0; index < objectives_; ++index) {
    if (just_under(inner[index]) > outer[index]) return false;
  }
  return true;
}

}  // namespace batchwright::front
