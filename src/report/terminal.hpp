#pragma once

#include <cstddef>
#include <string>

#include "report/findings.hpp"

namespace batchwright::report {

/// How many late orders, or moved tasks, a summary spells out.
inline constexpr std::size_t kFewItems = 5;

/// The heading, and under it the findings in two columns.
std::string findings_text(const std::string& heading, const Findings& findings);

}  // namespace batchwright::report
