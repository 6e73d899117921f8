#include "report/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/escape.hpp"

namespace batchwright::report {
namespace {

constexpr std::size_t kIndent = 14;
constexpr std::size_t kTerminalWidth = 110;
constexpr std::size_t kMostItems = 20;

/// Where to break. A number is kept with its neighbours, as in "2 h", "3 × A" and "Mixer 1".
std::size_t first_line(std::string_view text, std::size_t room) {
  if (text.size() <= room) return text.size();
  const auto is_digit = [&](std::size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
  for (std::size_t cut = room; cut > 0; --cut) {
    if (text[cut] != ' ') continue;
    const bool bound = is_digit(cut - 1) || is_digit(cut + 1) || text.substr(0, cut).ends_with("\u00d7");
    if (!bound || text[cut - 1] == ',') return cut;
  }
  return std::min(text.find(' ', room), text.size());
}

/// The lead, and the text beside it, broken at spaces.
std::string hanging(std::string lead, const std::string& unsafe) {
  const std::string safe = printable(unsafe);
  const std::size_t room = kTerminalWidth - lead.size();
  std::string lines;
  for (std::string_view text = safe; !text.empty(); lead.assign(lead.size(), ' ')) {
    const std::size_t cut = first_line(text, room);
    lines += fmt::format("{}{}\n", lead, text.substr(0, cut));
    text.remove_prefix(std::min(cut + 1, text.size()));
  }
  return lines;
}

}  // namespace

std::string findings_text(const std::string& heading, const Findings& findings) {
  std::string text = printable(heading) + "\n";
  for (const Finding& finding : findings) {
    std::string lead = fmt::format("  {:{}}", finding.topic, kIndent - 2);
    const auto add = [&](std::string_view bullet, const std::string& line) {
      text += hanging(lead.append(bullet), line);
      lead.assign(kIndent, ' ');
    };
    if (!finding.headline.empty())
      add("", finding.headline + (finding.detail.empty() ? "" : " (" + finding.detail + finding.more_detail + ")"));
    const std::size_t shown = std::min(finding.items.size(), kMostItems);
    for (std::size_t i = 0; i < shown; ++i) add("- ", finding.items[i]);
    const std::size_t total = std::max(finding.total, finding.items.size());
    if (total > shown) add("", fmt::format("and {} more: see the HTML page", total - shown));
  }
  return text;
}

}  // namespace batchwright::report
