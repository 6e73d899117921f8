// Which column of a form each heading means.

#include <algorithm>

#include "io/tables/builder.hpp"

namespace batchwright::io::tables {

Vocabulary::Vocabulary(const Form& form) {
  for (const Level& level : form.levels) {
    for (const Column& column : level.columns) {
      meanings_[plain_heading(column.heading) + (column.is_family() ? ":" : "")] = {&column, 0};
      int rank = 0;
      for (const std::string_view other : split(column.also, '|'))
        meanings_.emplace(plain_heading(other), Meaning{&column, ++rank});
    }
  }
}

/// `batches (max)` is a heading of its own, and `time (min)` is `time` with a note.
Vocabulary::Meaning Vocabulary::operator[](const Heading& heading) const {
  const std::size_t colon = heading.text.find(':');
  auto found = meanings_.end();
  if (colon < heading.text.size() - 1) found = meanings_.find(plain_heading(heading.text.substr(0, colon)) + ":");
  if (found == meanings_.end() && !heading.note.empty()) found = meanings_.find(plain_heading(heading.text));
  if (found == meanings_.end()) found = meanings_.find(heading.name);
  return found != meanings_.end() ? found->second : Meaning{};
}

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

Matched match(Table table, const Form& form, const std::function<bool(const Heading&)>& is_other) {
  using Meaning = Vocabulary::Meaning;
  const Vocabulary vocabulary(form);
  Matched matched{std::move(table)};
  const std::vector<Heading>& headings = matched.table.headings();
  std::vector<Meaning> meanings(headings.size());
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (!is_other || !is_other(headings[i])) meanings[i] = vocabulary[headings[i]];
  }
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
  const Vocabulary vocabulary(form);
  const auto recognise = [&](const Heading& heading) {
    const Column* column = vocabulary[heading].column;
    return column != nullptr ? content_of(column->type) : Content::unknown;
  };
  return match(Table(sheet, recognise), form);
}

}  // namespace batchwright::io::tables
