#pragma once

// Writing an .xlsx file. Nothing else sees libxlsxwriter.

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/listing.hpp"

struct lxw_workbook;
struct lxw_worksheet;
struct lxw_format;

namespace batchwright::io::tables {

struct Style {
  static constexpr std::uint32_t kNoColour = 0x1FFFFFF;
  enum class Border : std::uint8_t { none, below, left, box };

  std::string_view shows;  ///< A number format. Empty: by the kind of the entry.
  std::uint32_t fill = kNoColour;
  std::uint32_t ink = kNoColour;
  int size = 10;
  Border border = Border::none;
  bool bold = false;
  bool wraps = false;
  bool centred = false;
  bool left = false;
  auto operator<=>(const Style&) const = default;  // NOLINT(modernize-use-nullptr): the 0 is the compiler's own.
};

inline constexpr Style kHeadingStyle{.fill = 0xDDE5EE, .border = Style::Border::below, .bold = true};
inline constexpr Style kTitleStyle{.size = 14, .bold = true};
inline constexpr Style kNoteStyle{.ink = 0x555555, .size = 9};

/// Rows and columns count from 0, and all go to the sheet that was added last. Each sheet prints one page wide.
class Workbook {
 public:
  /// The title heads each printed page.
  explicit Workbook(std::string title);
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  ~Workbook();

  void add_sheet(const std::string& name, bool landscape);
  /// With `all`, its columns get explanations, and drop-down lists that draw on those of `all`.
  void add(const Listing& listing, const std::vector<Listing>* all = nullptr);

  void write(int row, int column, const Entry& entry, Style style = {});
  void write_across(int row, int first_column, int last_column, const std::string& text, const Style& style);
  /// In characters, and in points.
  void set_width(int first_column, int last_column, double width, const Style* style = nullptr);
  void set_height(int row, double height);
  void freeze(int rows, int columns);
  void repeat_on_each_page(int rows);
  void break_pages_before(const std::vector<int>& rows);
  void hide_grid();

  /// Ends the workbook.
  std::string bytes();

 private:
  lxw_format* format_of(const Style& style);
  void explain(const Label& label, int first_row, int last_row, int column, const std::vector<Listing>& all);
  void check(int error, int row) const;

  std::string title_;
  std::string scratch_;
  std::string sheet_name_;
  lxw_workbook* book_ = nullptr;
  lxw_worksheet* sheet_ = nullptr;
  std::map<Style, lxw_format*> formats_;
};

/// The characters that an entry takes to show.
double shown_width(const Entry& entry);

}  // namespace batchwright::io::tables
