// Which column of a form each heading means.

#include <algorithm>

#include "io/tables/builder.hpp"

namespace batchwright::io::tables {
namespace {

struct Meaning {
  const Column* column = nullptr;
  int rank = 0;  ///< 0 for the column's own heading, and then its other headings in their order.
};

Meaning meaning_of(const Form& form, const std::string& plain, bool of_family) {
  Meaning best;
  for (const Level& level : form.levels) {
    for (const Column& column : level.columns) {
      if (column.is_family() != of_family) continue;
      if (plain_heading(column.heading) == plain) return {&column, 0};
      const auto others = split(column.also, '|');
      const auto other = std::ranges::find(others, plain, plain_heading);
      if (other != others.end() && best.column == nullptr)
        best = {&column, static_cast<int>(other - others.begin()) + 1};
    }
  }
  return best;
}

/// `batches (max)` is a heading of its own, and `time (min)` is `time` with a note.
Meaning meaning_of(const Form& form, const Heading& heading) {
  constexpr std::size_t kLongestHeading = 400;
  if (heading.text.size() > kLongestHeading) return {};
  const std::size_t colon = heading.text.find(':');
  Meaning meaning;
  if (colon < heading.text.size() - 1) meaning = meaning_of(form, plain_heading(heading.text.substr(0, colon)), true);
  if (meaning.column == nullptr && !heading.note.empty())
    meaning = meaning_of(form, plain_heading(heading.text), false);
  return meaning.column != nullptr ? meaning : meaning_of(form, heading.name, false);
}

}  // namespace

const Column* column_meant(const Form& form, const Heading& heading) { return meaning_of(form, heading).column; }

Content content_of(Type type) {
  if (type == Type::name || type == Type::names || type == Type::clock) return Content::names;
  return type == Type::duration || type == Type::instant || type == Type::date ? Content::times : Content::numbers;
}

const Field* Matched::field(std::string_view heading) const {
  for (const std::vector<Field>& fields : levels) {
    const auto found = std::ranges::find(fields, heading, [](const Field& field) { return field.column->heading; });
    if (found != fields.end()) return &*found;
  }
  return nullptr;
}

Matched match(Table table, const Form& form, int first_other) {
  Matched matched{std::move(table)};
  const std::vector<Heading>& headings = matched.table.headings();
  std::vector<Meaning> meanings(headings.size());
  for (std::size_t i = 0; i < headings.size() && headings[i].column < first_other; ++i)
    meanings[i] = meaning_of(form, headings[i]);
  std::vector<bool> used(headings.size());
  for (const Level& level : form.levels) {
    std::vector<Field>& fields = matched.levels.emplace_back();
    for (const Column& column : level.columns) {
      int best = kMostColumns;
      for (const Meaning& meaning : meanings) best = meaning.column == &column ? std::min(best, meaning.rank) : best;
      for (std::size_t i = 0; i < headings.size(); ++i) {
        if (meanings[i].column != &column || meanings[i].rank != best) continue;
        const std::string_view text = headings[i].text;
        fields.push_back({&column, headings[i],
                          std::string(column.is_family() ? unguarded(trimmed(text.substr(text.find(':') + 1))) : "")});
        used[i] = true;
      }
    }
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (!used[i]) matched.extra.push_back(headings[i]);
  }
  return matched;
}

Matched match(const Sheet& sheet, const Form& form) {
  const auto recognise = [&](const Heading& heading) {
    const Column* column = column_meant(form, heading);
    return column != nullptr ? content_of(column->type) : Content::unknown;
  };
  return match(Table(sheet, recognise), form);
}

}  // namespace batchwright::io::tables
