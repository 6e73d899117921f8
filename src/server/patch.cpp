#include <algorithm>
#include <map>
#include <span>

#include "server/plant_text.hpp"

namespace batchwright::server {
namespace {

using Lines = std::span<const std::string_view>;
constexpr std::size_t kNowhere = std::string_view::npos;

std::vector<std::string_view> lines_in(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

std::size_t indent_of(std::string_view line) { return std::min(line.find_first_not_of(' '), line.size()); }

std::size_t comment_in(std::string_view line) {
  char quote = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const bool begins_word = at == 0 || std::string_view(" \t[{,").find(line[at - 1]) != kNowhere;
    if (quote != 0) {
      if (quote == '"' && line[at] == '\\')
        ++at;
      else if (line[at] == quote)
        quote = 0;
    } else if (line[at] == '#' && (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t')) {
      return at;
    } else if (begins_word && (line[at] == '"' || line[at] == '\'')) {
      quote = line[at];
    }
  }
  return kNowhere;
}

/// Without its comment, and the spaces at its end.
std::string_view content_of(std::string_view line) {
  line = line.substr(0, comment_in(line));
  return line.substr(0, line.find_last_not_of(" \t\r") + 1);
}

bool says_nothing(std::string_view line) { return content_of(line).empty() || content_of(line) == "---"; }

bool is_item(std::string_view line) {
  const std::string_view own = content_of(line.substr(indent_of(line)));
  return own == "-" || own.starts_with("- ");
}

/// An entry of a map, or an item of a list.
struct Block {
  Lines above;  ///< Comments and blank lines.
  Lines lines;

  /// A map's key, or what an item begins with.
  [[nodiscard]] std::string name() const {
    const std::string_view first = lines[0].substr(indent_of(lines[0]));
    std::string own(first.substr(
        0, is_item(first) ? first.find_first_of(",}") : std::min(first.find(": "), content_of(first).size() - 1)));
    std::erase_if(own, [](char c) { return c == '"' || c == '\''; });
    return own;
  }
  [[nodiscard]] bool equals(const Block& other) const { return std::ranges::equal(lines, other.lines); }
};

/// What follows the last block is left in `lines`.
std::vector<Block> take_blocks(Lines& lines) {
  std::vector<Block> blocks;
  for (;;) {
    const auto first = std::ranges::find_if_not(lines, says_nothing);
    if (first == lines.end()) return blocks;
    auto end = first + 1;
    for (auto line = end; line != lines.end(); ++line) {
      if (says_nothing(*line)) continue;
      // A list may stand as far left as its key, and so may the bracket that closes one.
      const std::size_t indent = indent_of(*line);
      const bool goes_on = (is_item(*line) && !is_item(*first)) || (*line)[indent] == ']' || (*line)[indent] == '}';
      if (indent < indent_of(*first) || (indent == indent_of(*first) && !goes_on)) break;
      end = line + 1;
    }
    blocks.push_back({{lines.begin(), first}, {first, end}});
    lines = {end, lines.end()};
  }
}

/// None unless the block is a key with blocks under it.
std::vector<Block> blocks_under(const Block& block) {
  Lines rest = block.lines.subspan(1);
  if (is_item(block.lines[0]) || !content_of(block.lines[0]).ends_with(':')) return {};
  return take_blocks(rest);
}

class Patch {
 public:
  std::string of(Lines text, Lines was, Lines now) {
    map(take_blocks(text), take_blocks(was), take_blocks(now));
    copy(text);
    return std::move(out_);
  }

 private:
  void copy(Lines lines) {
    for (const std::string_view line : lines) out_.append(line).append("\n");
  }

  void write(const Block& block, std::size_t indent) {
    for (const std::string_view line : block.lines)
      out_.append(indent, ' ').append(line.substr(indent_of(block.lines[0]))).append("\n");
  }

  /// Its comments stay, each on a line of its own.
  void drop(const Block& block) {
    copy(block.above);
    for (const std::string_view line : block.lines) {
      if (const std::size_t comment = comment_in(line); comment != kNowhere)
        out_.append(indent_of(block.lines[0]), ' ').append(line.substr(comment)).append("\n");
    }
  }

  void replace(const Block& own, const Block& now) {
    const bool is_one_line = own.lines.size() == 1 && now.lines.size() == 1;
    is_one_line ? copy(own.above) : drop(own);
    write(now, indent_of(own.lines[0]));
    if (is_one_line) out_.insert(out_.size() - 1, own.lines[0].substr(content_of(own.lines[0]).size()));
  }

  void keep(const Block& own) {
    copy(own.above);
    copy(own.lines);
  }

  void change(const Block& own, const Block& was, const Block& now) {
    if (was.equals(now)) return keep(own);
    const std::vector<Block> owns = blocks_under(own);
    const std::vector<Block> olds = blocks_under(was);
    const std::vector<Block> news = blocks_under(now);
    if (owns.empty() || olds.empty() || news.empty()) return replace(own, now);
    const bool is_list = is_item(owns[0].lines[0]);
    if (is_list != is_item(olds[0].lines[0]) || is_list != is_item(news[0].lines[0]) ||
        (is_list && owns.size() != olds.size()))
      return replace(own, now);
    copy(own.above);
    copy(own.lines.first(1));
    is_list ? list(owns, olds, news) : map(owns, olds, news);
  }

  using ByName = std::multimap<std::string, const Block*>;

  static ByName by_name(const std::vector<Block>& blocks) {
    ByName named;
    for (const Block& block : blocks) named.emplace(block.name(), &block);
    return named;
  }

  static const Block* take(ByName& named, const std::string& name) {
    const auto entry = named.lower_bound(name);
    return entry == named.end() || entry->first != name ? nullptr : named.extract(entry).mapped();
  }

  void map(const std::vector<Block>& owns, const std::vector<Block>& olds, const std::vector<Block>& news) {
    ByName was = by_name(olds);
    ByName now = by_name(news);
    for (const Block& own : owns) {
      const Block* old = take(was, own.name());
      const Block* fresh = take(now, own.name());
      if (fresh != nullptr) {
        old != nullptr ? change(own, *old, *fresh) : replace(own, *fresh);
      } else {
        old != nullptr ? drop(own) : keep(own);
      }
    }
    for (const Block& fresh : news) {
      const Block* old = take(was, fresh.name());
      if (now.contains(fresh.name()) && (old == nullptr || !old->equals(fresh)))
        write(fresh, owns.empty() ? 0 : indent_of(owns[0].lines[0]));
    }
  }

  void list(const std::vector<Block>& owns, const std::vector<Block>& olds, const std::vector<Block>& news) {
    ByName was = by_name(olds);
    std::vector<const Block*> matches;
    std::vector<bool> stays(olds.size(), false);
    for (const Block& fresh : news) {
      if (matches.emplace_back(take(was, fresh.name())) != nullptr) stays[matches.back() - olds.data()] = true;
    }
    std::size_t passed = 0;
    const auto drop_up_to = [&](std::size_t end) {
      for (; passed < end; ++passed) {
        if (!stays[passed]) drop(owns[passed]);
      }
    };
    for (std::size_t at = 0; at < news.size(); ++at) {
      if (matches[at] == nullptr) {
        write(news[at], indent_of(owns[0].lines[0]));
        continue;
      }
      const std::size_t index = matches[at] - olds.data();
      drop_up_to(index);
      change(owns[index], olds[index], news[at]);
    }
    drop_up_to(olds.size());
  }

  std::string out_;
};

}  // namespace

std::string patched(std::string_view text, std::string_view was, std::string_view now) {
  return Patch().of(lines_in(text), lines_in(was), lines_in(now));
}

}  // namespace batchwright::server
