#include <gtest/gtest.h>

#include <array>
#include <charconv>
#include <cmath>

#include "io/notation.hpp"

namespace batchwright::io {
namespace {

TEST(ExactNumber, IsTheShortestTextThatReadsBack) {
  for (int count = 0; count < 20'000; ++count) {
    const double decimal = count * (count % 2 == 0 ? 1.0 : 250'001.0) / 1e4;
    for (const double number : {decimal, std::nextafter(decimal, 1e9), -1 - decimal, decimal / 7}) {
      std::array<char, kLongestNumber> digits{};
      char* end = std::to_chars(digits.begin(), digits.end(), number, std::chars_format::fixed).ptr;
      std::string text;
      append_exact(text, number);
      ASSERT_EQ(text, std::string(digits.data(), end));
    }
  }
}

}  // namespace
}  // namespace batchwright::io
