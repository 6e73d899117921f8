#pragma once

// The files of assets/, as the build found them.

#include <string_view>

namespace batchwright::report {

extern const std::string_view kChartCss;
extern const std::string_view kPageCss;
extern const std::string_view kPageJs;
extern const std::string_view kFrontJs;

}  // namespace batchwright::report
