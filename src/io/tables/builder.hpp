#pragma once

// Tables into a document tree. Each value's `line` stands for the cell that it came from, so the readers and the
// validation that serve YAML serve tables too, and what they find is put back on its sheet and cell afterwards.

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/reading.hpp"
#include "io/tables/form.hpp"
#include "io/tables/table.hpp"
#include "io/tables/tree.hpp"

namespace batchwright::io::tables {

/// A column of a form, as a table has it.
struct Field {
  const Column* column = nullptr;
  Heading heading;
  std::string member;  ///< Of a family: `crew` in `needs: crew`.
};

/// A sheet whose headings have been matched to a form.
struct Matched {
  Table table;
  std::vector<std::vector<Field>> levels;  ///< The fields that are there, in the form's order.
  std::vector<Heading> extra;

  /// Null if the table lacks it.
  [[nodiscard]] const Field* field(std::string_view heading) const;
};

/// Which of a form's columns a heading means.
class Vocabulary {
 public:
  struct Meaning {
    const Column* column = nullptr;  ///< Null if it means none.
    int rank = 0;                    ///< 0 for the column's own heading, and then its other headings in their order.
  };

  explicit Vocabulary(const Form& form);
  [[nodiscard]] Meaning operator[](const Heading& heading) const;

 private:
  std::unordered_map<std::string, Meaning> meanings_;  ///< By plain heading; that of a family ends in a colon.
};

Content content_of(Type type);
/// Headings that `is_other` picks are left as extra.
Matched match(Table table, const Form& form, const std::function<bool(const Heading&)>& is_other = {});
Matched match(const Sheet& sheet, const Form& form);

/// The books that it reads must outlive it.
class Builder {
 public:
  explicit Builder(std::string file_name) : file_name_(std::move(file_name)) {}

  /// The line that stands for a cell. With no column it is a whole row, and with no row a whole sheet.
  int place(const Sheet& sheet, const Row* row = nullptr, int column = -1, std::string_view heading = {});
  int place(const Table& table, const Row& row, const Field& field) {
    return place(table.sheet(), &row, field.heading.column, field.heading.text);
  }
  /// A map's entry has one line, but in a table its name and its value are two cells. This tells of the other one.
  void set_name(int place_of_value, int place_of_name);
  void error(int place, std::string cause, std::string fix = "");
  void warn(int place, std::string cause, std::string fix = "");

  /// Reports the columns that are lacking, doubled or extra. False if the table cannot be read.
  bool admit(const Matched& matched, const Form& form);
  /// Letter case does not matter in a heading. This is the name in that section of the tree that one there stands for.
  [[nodiscard]] std::optional<std::string_view> name_meant(std::string_view typed, std::string_view section);
  /// The cell of a field of names, as the tree holds it; absent if it is blank.
  std::optional<std::string> name_in(const Table& table, const Row& row, const Field& field);
  /// Puts the field's cell at the end of its column's path from `item`, whose parent's parent is `above`.
  void put(const Table& table, const Row& row, const Field& field, Twig& item, Twig* above = nullptr);
  /// Puts the cell, which is not blank, in `twig` itself.
  void put_here(const Table& table, const Row& row, const Field& field, Twig& twig, int place);
  void put_yaml(std::string_view text, Twig& twig, int place);
  /// Null, with an error, if something that is not a map is in the way.
  Twig* descend(Twig& from, std::string_view path, std::string_view member, int place);

  /// Pours the tree into the reading and calls `read`, unless a table was unreadable. Throws InputError with every
  /// fault.
  void finish(Reading& reading, const std::function<void(std::vector<Diagnostic>* warnings)>& read,
              std::vector<Diagnostic>* warnings);
  /// With its sheet and cell, if its line stands for one.
  [[nodiscard]] Diagnostic placed(Diagnostic diagnostic) const;

  Tree tree;
  TimeUnit time_unit = TimeUnit::hours;
  std::optional<std::chrono::local_seconds> start;
  bool keeps_fractions = false;  ///< Of seconds in date cells: a schedule needs them, and in a plant they are noise.
  bool mentions_extras = true;
  bool refuses_slips =
      false;            ///< An extra column that looks like a misspelt one is an error, for a file with no warnings.
  bool broken = false;  ///< A table on which others depend could not be read.

 private:
  struct Place {
    const Sheet* sheet;
    const Row* row;
    int column;
    std::string_view heading;
    int name = 0;  ///< The place of the name under which the value stands, if that is another cell.
  };

  void mention_extras(const Matched& matched, const Form& form);
  void check_serials(const Table& table, const Field& field);
  [[nodiscard]] std::string instant_text(const Cell& cell, std::string text) const;
  [[nodiscard]] std::vector<Diagnostic> in_order(std::vector<Diagnostic> diagnostics) const;

  std::string file_name_;
  std::deque<Place> places_;
  Findings errors_;
  Findings warnings_;
};

/// Adds the rows of the table to the tree: all of them, or those that `wanted` picks.
void read_form(const Matched& matched, const Form& form, Builder& builder,
               const std::function<bool(const Row&)>& wanted = {});
/// Matches the sheet, admits it and reads it, whatever its form.
void read_sheet(const Sheet& sheet, const Form& form, Builder& builder);
/// Lists and grids alike; lists come first.
void read_changeovers(const std::vector<const Sheet*>& sheets, const Form& form, Builder& builder);

}  // namespace batchwright::io::tables
