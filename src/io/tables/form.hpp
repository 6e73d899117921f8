#pragma once

// How tables and the document tree correspond. Reading, writing and the explanations in a workbook all go by these
// forms, so a new key of the file format needs one line in forms/. Until it has one, it goes to the sheet More.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace batchwright::io::tables {

enum class Type : std::uint8_t {
  name,
  names,    ///< With commas between them.
  number,   ///< Or a word that stands for one, such as `unlimited`.
  curve,    ///< A number, an expression, or a table in YAML.
  formula,  ///< An expression, of which a number is one.
  duration,
  instant,
  date,
  clock,
};

enum Flags : std::uint8_t {
  kRare = 0,
  kUsual = 1,     ///< It is written even if it is empty.
  kNeeded = 3,    ///< It must be there, and be filled in each row.
  kBare = 4,      ///< A file may give this value alone, in place of the map that holds it.
  kAppended = 8,  ///< Each row adds one more to a list.
};

struct Column {
  std::string_view heading;
  /// The keys from the level's item to the value, with points between; empty for the item itself. `*` makes a family of
  /// columns, headed such as `needs: crew`. `[1]` is a place in a pair. `^rates` is the item's namesake in that map.
  std::string_view path;
  Type type = Type::name;
  unsigned flags = kRare;
  std::string_view help;
  std::string_view also;     ///< Other headings that mean the same, with `|` between.
  std::string_view choices;  ///< For a drop-down list: words with `|` between, or `=` and a sheet.

  [[nodiscard]] bool is_family() const { return path.find('*') != path.npos; }
  [[nodiscard]] bool is_needed() const { return (flags & kNeeded) == kNeeded; }
};

/// The items of one map or list. In a table of several levels, a row names one item of each.
struct Level {
  enum class Kind : std::uint8_t {
    settings,  ///< The top of the file: a row for each column.
    named,     ///< A map, by the first column.
    keyed,     ///< A list, in which rows with the same first column share an item.
    numbered,  ///< The same, in the order of the numbers in the first column.
    listed,    ///< A list with an item for each row.
  };

  Kind kind;
  std::string_view path;  ///< From the item of the level above. With `|`, the item is in either.
  std::vector<Column> columns;
  std::string_view declared_in;  ///< The sheet that lists the items, if this one only adds to them.

  [[nodiscard]] bool has_key() const { return kind != Kind::settings && kind != Kind::listed; }
};

struct Form {
  enum class For : std::uint8_t { any, sequential, network };

  std::string_view name;
  std::string_view also;  ///< Other names of the sheet.
  std::string_view help;
  std::vector<Level> levels;
  For plants = For::any;
  bool in_starter = false;
};

/// In the order in which they are read: a sheet comes before those that refer to it.
const std::vector<Form>& plant_forms();
const std::vector<Form>& schedule_forms();
const std::vector<Form>& events_forms();

/// These two of the plant's forms have readers and writers of their own.
inline constexpr std::string_view kChangeovers = "Changeovers";
inline constexpr std::string_view kMore = "More";
inline constexpr std::string_view kGrids = "Changeover grids";
inline constexpr std::string_view kGuide = "Guide";

/// The first of that name.
const Form& form_named(const std::vector<Form>& forms, std::string_view name);

/// None for an empty text.
std::vector<std::string_view> split(std::string_view text, char separator);

/// Spaces round a cell do not count, so a name that has them, or is empty, is put in double quotes.
std::string guarded(std::string_view name);
std::string_view unguarded(std::string_view text);

/// Names in one cell are parted by commas, semicolons or line ends, and one that holds any is put in double quotes.
std::string joined_names(const std::vector<std::string_view>& names);
std::vector<std::string> split_names(std::string_view text);

}  // namespace batchwright::io::tables
