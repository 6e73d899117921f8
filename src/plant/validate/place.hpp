#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "batchwright/plant.hpp"
#include "plant/findings.hpp"

namespace batchwright::validation {

/// The names of one kind of thing. It refers to the plant's own strings.
class Names {
 public:
  explicit Names(std::string_view noun) : noun_(noun) {}

  template <class Things, class Name>
  Names(std::string_view noun, const Things& things, Name name) : noun_(noun) {
    for (const auto& thing : things) add(thing.*name);
  }

  void add(std::string_view name) {
    index_.try_emplace(name, all_.size());
    all_.push_back(name);
  }

  /// The position of the first thing with that name.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    const auto found = index_.find(name);
    return found == index_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] std::string_view noun() const { return noun_; }
  [[nodiscard]] const std::vector<std::string_view>& all() const { return all_; }

 private:
  std::string_view noun_;
  std::vector<std::string_view> all_;
  std::unordered_map<std::string_view, std::size_t> index_;
};

/// One plant under validation: its names, and what has been found so far.
struct Survey {
  explicit Survey(const Plant& surveyed);

  const Plant& plant;
  Names units;
  Names tanks;
  Names vessels{"unit or tank"};
  Names calendars;
  Names resources;
  Names categories;
  Names flows;
  Names products;
  Names orders;
  std::vector<bool> has_orders;  ///< By product.
  double longest_time;
  Findings errors;
  Findings warnings;
};

/// A key path, with the checks that the values under it share. An empty `key` means the place itself.
class Place {
 public:
  explicit Place(Survey& survey) : survey_(&survey) {}

  [[nodiscard]] Place at(std::string_view key) const { return {survey_, path(key)}; }
  /// `index` counts from 0, and the path from 1.
  [[nodiscard]] Place at(std::string_view key, std::size_t index) const;
  [[nodiscard]] const Survey& survey() const { return *survey_; }
  [[nodiscard]] const Plant& plant() const { return survey_->plant; }

  void error(std::string_view key, std::string cause, std::string fix = "") const;
  void warn(std::string_view key, std::string cause, std::string fix = "") const;

  // Each of these reports what is wrong, and tells whether the value is sound. An absent value is.
  bool number(std::string_view key, std::optional<double> value) const;
  bool not_negative(std::string_view key, std::optional<double> value) const;
  bool positive(std::string_view key, std::optional<double> value) const;
  bool time(std::string_view key, std::optional<double> value) const;
  bool signed_time(std::string_view key, std::optional<double> value) const;
  bool known(std::string_view key, std::optional<std::string_view> name, const Names& names) const;

  void all_known(std::string_view key, const std::optional<std::vector<std::string>>& list, const Names& names) const;
  /// The name of thing `index` must be usable, and the first of its kind.
  void own_name(std::string_view key, std::size_t index, const Names& names) const;
  void intervals(std::string_view key, const std::vector<Interval>& list) const;
  void needs(const Needs& needs) const;
  void uses(const FlowUses& uses) const;

 private:
  Place(Survey* survey, std::string path) : survey_(survey), path_(std::move(path)) {}
  [[nodiscard]] std::string path(std::string_view key) const;

  Survey* survey_;
  std::string path_;
};

}  // namespace batchwright::validation
