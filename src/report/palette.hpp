#pragma once

#include <cstdint>

namespace batchwright::report {

/// A product's colour in the charts, as 0xRRGGBB. A product of -1 is none in particular.
std::uint32_t colour_code(int product, bool pale);

}  // namespace batchwright::report
