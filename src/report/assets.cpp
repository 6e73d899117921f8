#include "report/assets.hpp"

namespace batchwright::report {

const std::string_view kChartCss =
#include "embedded/chart.css.inc"
    ;
const std::string_view kPageCss =
#include "embedded/page.css.inc"
    ;
const std::string_view kPageJs =
#include "embedded/page.js.inc"
    ;
const std::string_view kFrontJs =
#include "embedded/front.js.inc"
    ;

}  // namespace batchwright::report
