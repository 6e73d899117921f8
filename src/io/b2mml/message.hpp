#pragma once

// B2MML files as a tree that remembers which elements were used, so that all the rest can be reported as left out.

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "plant/findings.hpp"

namespace batchwright::io::b2mml {

/// An element. Its name has no namespace, so that one reader serves every version of the standard.
struct Tag {
  std::string name;
  std::string text;  ///< Without spaces round it.
  int line = 0;
  int file = 0;  ///< In the order in which they were added.
  mutable bool used = false;
  std::vector<Tag> children;

  /// These three mark what they find as used. `first` passes over empty elements, and gives null if there is no other.
  [[nodiscard]] std::vector<const Tag*> all(std::string_view child) const;
  [[nodiscard]] const Tag* first(std::string_view child) const;
  [[nodiscard]] std::string text_of(std::string_view child) const;
  /// As `text_of`, but leaves no mark.
  [[nodiscard]] std::string_view peek(std::string_view child) const;
  [[nodiscard]] bool empty() const { return text.empty() && children.empty(); }
};

class Message {
 public:
  /// Throws InputError if the bytes are not XML. All files are added before any tag is looked at.
  void add_file(std::string_view bytes, const std::string& file_name);

  /// Those of that name, under any envelope.
  [[nodiscard]] std::vector<const Tag*> find(std::string_view name) const;
  /// That of the first file.
  [[nodiscard]] const Tag& root() const { return top_.children.front(); }

  [[nodiscard]] const std::string& file_of(const Tag& tag) const { return file_names_[tag.file]; }

  void error(const Tag& tag, std::string cause, std::string fix = "");
  void warn(const Tag& tag, std::string cause, std::string fix = "");
  /// Throws InputError if there were errors.
  void stop_on_errors() const;
  /// The warnings, and then one for each kind of element that was not used.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

  /// Each of these is absent if the tag is null, or after an error.
  std::optional<double> amount(const Tag* tag);
  /// An xsd:duration, in seconds.
  std::optional<double> duration(const Tag* tag);
  /// On the clock of the first time zone that the file names.
  std::optional<std::chrono::local_seconds> date(const Tag* tag);
  /// The seconds in a parameter's `Value`; absent if it is no length of time.
  std::optional<double> time_in_value(const Tag& value);

 private:
  [[nodiscard]] std::vector<Diagnostic> by_file(const validation::Findings& findings) const;

  std::vector<std::string> file_names_;
  std::size_t bytes_ = 0;
  std::size_t tags_ = 0;
  Tag top_;
  validation::Findings errors_;
  validation::Findings warnings_;
  std::optional<std::chrono::seconds> zone_;
};

}  // namespace batchwright::io::b2mml
