#pragma once

#include <gtest/gtest.h>

#include <string>

#include "batchwright/error.hpp"

namespace batchwright {

/// The message of the InputError that the call throws; empty if it throws none.
template <class Call>
std::string refusal_of(Call call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// For a message of one fault.
inline testing::AssertionResult is_only(const std::string& message, const std::string& words) {
  if (message.find(words) != std::string::npos && message.find('\n') == std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "wanted one fault with \"" << words << "\", but got \"" << message << '"';
}

}  // namespace batchwright
