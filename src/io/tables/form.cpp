#include "io/tables/form.hpp"

#include <algorithm>

#include "io/tables/book.hpp"

namespace batchwright::io::tables {
namespace {

constexpr std::string_view kBetweenNames = ",;\n";

bool needs_guard(std::string_view name) {
  while (name.size() >= 2 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
  return name.empty() || trimmed(name).size() != name.size();
}

}  // namespace

const Form& form_named(const std::vector<Form>& forms, std::string_view name) {
  return *std::ranges::find(forms, name, &Form::name);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    parts.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(parts.back().size() + 1, text.size()));
  }
  return parts;
}

std::string guarded(std::string_view name) {
  return needs_guard(name) ? '"' + std::string(name) + '"' : std::string(name);
}

std::string_view unguarded(std::string_view text) {
  return text.size() >= 2 && text.starts_with('"') && text.ends_with('"') && needs_guard(text)
             ? text.substr(1, text.size() - 2)
             : text;
}

std::string joined_names(const std::vector<std::string_view>& names) {
  std::string text;
  for (const std::string_view name : names) {
    if (!text.empty()) text += ", ";
    if (!needs_guard(name) && name.find_first_of(kBetweenNames) == name.npos && name.find_first_of("\"[{") != 0) {
      text += name;
      continue;
    }
    text += '"';
    for (const char c : name) text.append(c == '"' ? 2 : 1, c);
    text += '"';
  }
  return text;
}

std::vector<std::string> split_names(std::string_view text) {
  std::vector<std::string> names;
  while (!(text = trimmed(text)).empty()) {
    std::string name;
    const bool quoted = text.starts_with('"');
    while (text.starts_with('"')) {
      const std::string_view part = text.substr(1, text.find('"', 1) - 1);
      text.remove_prefix(std::min(part.size() + 2, text.size()));
      name.append(part).append(text.starts_with('"') ? "\"" : "");
    }
    const std::string_view rest = text.substr(0, text.find_first_of(kBetweenNames));
    text.remove_prefix(std::min(rest.size() + 1, text.size()));
    name += trimmed(rest);
    if (quoted || !name.empty()) names.push_back(std::move(name));
  }
  return names;
}

}  // namespace batchwright::io::tables
