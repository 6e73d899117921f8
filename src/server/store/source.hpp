#pragma once

// The user's own file, and plants as they come from outside.

#include <filesystem>
#include <string>
#include <string_view>

#include "server/store/state.hpp"

namespace batchwright::server {

/// The text to edit for a file's bytes. YAML stays as it is, errors and all; any other form is written as YAML. Throws
/// InputError.
std::string plant_text_of(std::string_view bytes, const std::string& file_name);

/// The next step, with the text of the user's file.
State reloaded(const State& state, std::string text);

/// Where a scenario came from, and what both held when they last agreed.
struct Source {
  std::string path;  ///< Empty if there is none.
  std::string file_digest;
  std::string text_digest;

  /// The file's plant as text, which the scenario is then to hold. Throws InputError.
  std::string load();
  /// Unless `force` is set, it throws Refusal where that would lose anything of the user's.
  void save(const State& state, bool force);

  [[nodiscard]] bool has_changed_on_disk() const;
  [[nodiscard]] bool lacks(const State& state) const;
};

}  // namespace batchwright::server
