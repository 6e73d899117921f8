#include "mutation.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <iterator>
#include <vector>

#include "io/tables/form.hpp"

namespace batchwright::fuzz {
namespace {

using io::tables::split;

constexpr std::string_view kAwkwardNumbers =
    "0|1|2|3|-1|-0|0.5|007|1e-7|1e-320|0.30000000000000004|24|60|61|366|1904|9999|10000|46083.25|2958466|65536|1e6|1e9|"
    "2147483647|2147483648|-2147483648|4294967296|1e15|9223372036854775807|1e19|1e308|-1e308|1e999|.inf|-.inf|.nan|nan|"
    "inf|0x10|1_000|1,250|1.234,5|1 234,5|25%|1:30|24:00|99999999999:59|0:00:01|-1:30|90 min|1h 30min|1e300 d|6:30 PM|"
    "2026-03-02|2026-03-02 06:00|2026-02-30|0000-01-01|9999-12-31 23:59|1899-12-30|2026-03-02T06:00:00.5+14:00|"
    "03/04/2026|25.03.2026|25/03/26|25 Mar 2026|20260325|PT1H30M|P1Y2M3DT4.5S|-P1D|P99999999999999999999D";
constexpr std::string_view kAwkwardWords =
    "|\"\"|\" \"|\" "
    "a\"|\"a,b\"|\"a;b\"|\"a\\\"b\"|\"a\\nb\"|\"a\\rb\"|\"a\\tb\"|\"\\0\"|\"\\x01\"|\"\\x85\"|\"\\uFFFF\"|"
    "\"\\u2028\"|\"\\uD800\"|\"\\uFEFF\"|\"a: b\"|\"a.b\"|\"*\"|\"<<\"|\"#\"|\"[1]\"|\"a "
    "(h)\"|\"null\"|\"'=a\"|'|null|~|"
    "[]|{}|[[]]|{a: 1}|[a, a]|&a |*a|<<|!!str |? |---|NO|TRUE|Total|idle|forbidden|unlimited|none|zero_wait|tanks|"
    "Mon-Sun|min|d|=SUM(A1)|#REF!|_x000D_|_x0000_|&amp;|&#10;|<![CDATA[a]]>|sep=;|Rührkessel|\xFC|\u00A0|\U0001F9EA|"
    "t^2|1/t|1/0|log(0)|sqrt(-t)|exp(t*1e3)|((((t))))|{min: 1, max: 2}|[[1, 2], [3, 4]]";

/// The names of all tables and columns, and with them nearly every key of the files.
std::vector<std::string_view> vocabulary() {
  using namespace io::tables;
  std::vector<std::string_view> words;
  for (const auto* forms : {&plant_forms(), &schedule_forms(), &events_forms()}) {
    for (const Form& form : *forms) {
      words.push_back(form.name);
      for (const Level& level : form.levels) {
        for (const Column& column : level.columns) {
          words.push_back(column.heading);
          std::ranges::copy(split(column.path, '.'), std::back_inserter(words));
          std::ranges::copy(split(column.choices, '|'), std::back_inserter(words));
        }
      }
    }
  }
  return words;
}

std::string_view any_of(const std::vector<std::string_view>& words, Random& random) {
  return words[random() % words.size()];
}

bool is_in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.' || c >= 0x80; }
bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }

/// The word with the first such character after a random place; empty, at the end, if there is none.
std::string_view word_in(std::string_view text, Random& random, bool (*has)(unsigned char) = is_in_word) {
  const auto* first = std::find_if(text.begin() + random() % (text.size() + 1), text.end(), has);
  const auto* last = std::find_if_not(first, text.end(), is_in_word);
  while (first != last && first != text.begin() && is_in_word(first[-1])) --first;
  return {first, last};
}

std::string_view lines_in(std::string_view text, Random& random) {
  const std::size_t first = text.rfind('\n', random() % (text.size() + 1)) + 1;
  std::size_t last = first;
  for (auto count = random() % 2 == 0 ? 1 : 1 + random() % 8; count > 0 && last < text.size(); --count)
    last = std::min(text.find('\n', last), text.size() - 1) + 1;
  return text.substr(first, last - first);
}

/// `part` lies in the text, and so may `with`.
void put(std::string& text, std::string_view part, std::string_view with) {
  text.replace(part.data() - text.data(), part.size(), std::string(with));
}

/// So that a name changes together with all that refers to it.
void put_everywhere(std::string& text, const std::string& word, std::string_view with) {
  if (word.empty()) return;
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at)) {
    const bool whole = (at == 0 || !is_in_word(text[at - 1])) && !is_in_word(text[at + word.size()]);
    if (whole) text.replace(at, word.size(), with);
    at += whole ? with.size() : word.size();
  }
}

}  // namespace

void splice(std::string& text, std::string_view other, Random& random) {
  const auto choice = random() % 3;
  const std::string_view part = choice == 0 ? word_in(text, random) : lines_in(text, random);
  put(text, choice == 1 ? part.substr(0, 0) : part, choice == 0 ? word_in(other, random) : lines_in(other, random));
}

void mutate(std::string& text, Random& random) {
  static const auto numbers = split(kAwkwardNumbers, '|');
  static const auto words = split(kAwkwardWords, '|');
  static const auto keys = vocabulary();
  const auto choice = random() % 9;
  const std::string_view word = word_in(text, random, choice < 3 ? is_digit : is_in_word);
  switch (choice) {
    case 3:
      return put(text, word, any_of(words, random));
    case 4:
      return put(text, word, any_of(keys, random));
    case 5:
      return put_everywhere(text, std::string(word), any_of(random() % 3 == 0 ? numbers : words, random));
    case 6:
      return put(text, lines_in(text, random), "");
    case 7:
    case 8:
      return splice(text, text, random);
    default:
      return put(text, word, any_of(numbers, random));
  }
}

}  // namespace batchwright::fuzz
