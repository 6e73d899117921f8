#pragma once

// What every chart's markup must keep to.

#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

namespace batchwright::report {

inline std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// What is wrong with XML of the kind that the charts write; empty if nothing is.
inline std::string xml_fault(const std::string& xml) {
  if (std::any_of(xml.begin(), xml.end(), [](unsigned char c) { return c < 0x20 && c != '\n'; })) return "a control";
  std::size_t entities = 0;
  for (const char* entity : {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"}) entities += occurrences(xml, entity);
  if (entities != occurrences(xml, "&")) return "a bare ampersand";
  std::vector<std::string> open;
  for (auto at = xml.find('<'); at != std::string::npos; at = xml.find('<', at + 1)) {
    std::string tag = xml.substr(at + 1, xml.find('>', at) - at - 1);
    if (tag.empty() || tag.find('<') != std::string::npos || occurrences(tag, "'") != 2 * occurrences(tag, "='"))
      return tag;
    if (tag[0] == '/') {
      if (open.empty() || open.back() != tag.substr(1)) return tag;
      open.pop_back();
    } else if (tag[0] != '?' && tag.back() != '/') {
      open.push_back(tag.substr(0, tag.find(' ')));
    }
  }
  return open.empty() ? "" : open.back();
}

/// Every pattern and sign that the markup uses is defined in it.
inline void expect_definitions(const std::string& markup) {
  for (const std::string opening : {"fill='url(#", "href='#"}) {
    for (auto at = markup.find(opening); at != std::string::npos; at = markup.find(opening, at)) {
      at += opening.size();
      const std::string id = markup.substr(at, markup.find_first_of(")'", at) - at);
      EXPECT_EQ(occurrences(markup, "id='" + id + "'"), 1) << id;
    }
  }
}

}  // namespace batchwright::report
