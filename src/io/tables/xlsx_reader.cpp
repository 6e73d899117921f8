#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "io/tables/book.hpp"
#include "io/tables/package.hpp"
#include "io/tables/xlsx_values.hpp"

namespace batchwright::io::tables {
namespace {

constexpr int kMostSheetRows = 1 << 24;
/// Of links between parts, and of formats. Excel itself allows 65,490 formats.
constexpr std::size_t kMostEntries = 100'000;

int whole_number(std::string_view text, int otherwise) {
  std::from_chars(text.begin(), text.end(), otherwise);
  return otherwise;
}

bool is_true(std::string_view flag) { return flag == "1" || flag == "true"; }

struct Spot {
  int row = 0;
  int column = -1;
};

Spot spot_of(std::string_view reference) {
  int column = 0;
  for (; !reference.empty() && reference[0] >= 'A' && reference[0] <= 'Z'; reference.remove_prefix(1)) {
    column = std::min(column * 26 + reference[0] - 'A' + 1, kMostColumns + 1);
  }
  return {whole_number(reference, 0), column - 1};
}

/// Joins the runs of a formatted text, and leaves out its phonetic guides.
class RichText {
 public:
  void open(std::string_view name) { phonetic_ = phonetic_ || name == "rPh"; }
  void close(std::string_view name, std::string_view run, const Book& book) {
    constexpr std::size_t kLongestText = std::size_t{1} << 20U;
    if (name == "rPh") phonetic_ = false;
    if (name == "t" && !phonetic_) text_ += run;
    if (text_.size() > kLongestText) book.refuse("a cell holds more than 1 MB of text");
  }
  std::string take() { return unescaped(std::exchange(text_, {})); }

 private:
  std::string text_;
  bool phonetic_ = false;
};

/// What the sheets of a workbook have in common.
struct Shared {
  std::vector<std::string_view> strings;
  std::vector<NumberFormat> formats;  ///< By style.
  bool from_1904 = false;
  bool uncalculated = false;  ///< Written by a library, which saves 0 for a formula that it cannot work out.
};

class SheetParser {
 public:
  SheetParser(const Shared& shared, Book& book, Sheet& sheet) : shared_(shared), book_(book), rows_(sheet.rows) {}

  void open(const Element& element) {
    if (element.name == "c") {
      const Spot spot = spot_of(element["r"]);
      at_ = {spot.row > 0 ? spot.row : at_.row,
             spot.column >= 0 ? spot.column : std::min(at_.column + 1, kMostColumns)};
      type_ = element["t"];
      style_ = whole_number(element["s"], 0);
      stored_.clear();
      is_formula_ = false;
    } else if (element.name == "row") {
      at_ = {std::clamp(whole_number(element["r"], std::min(at_.row, kMostSheetRows) + 1), 1, kMostSheetRows), -1};
    } else if (element.name == "mergeCell") {
      const std::string_view range = element["ref"];
      fill_down(spot_of(range), spot_of(range.substr(range.find(':') + 1)).row);
    }
    is_formula_ = is_formula_ || element.name == "f";
    inline_.open(element.name);
  }

  void close(std::string_view name, std::string_view text) {
    if (name == "v") stored_ = trimmed(text);
    inline_.close(name, text, book_);
    if (name == "c") add(value());
  }

 private:
  Cell fault(const std::string& cause) { return {book_.keep(cause), 0, at_.column, Cell::Kind::fault}; }

  Cell value() {
    Cell cell{.column = at_.column};
    const std::string own_text = inline_.take();
    const bool unsaved = stored_.empty() ? type_ != "str" && own_text.empty() : shared_.uncalculated && stored_ == "0";
    if (is_formula_ && unsaved) return fault("a formula with no saved value");
    if (type_ == "e") return fault("the error " + stored_);
    if (stored_.empty() || type_ == "str") {
      if (const std::string text = own_text + unescaped(stored_); !text.empty()) cell.text = book_.keep(trimmed(text));
    } else if (type_ == "s") {
      const std::size_t index = whole_number(stored_, -1);
      if (index >= shared_.strings.size()) return fault("a reference to text that the workbook lacks");
      cell.text = shared_.strings[index];
    } else if (type_ == "b") {
      cell.text = is_true(stored_) ? "TRUE" : "FALSE";
    } else if (type_ == "d") {
      cell.text = book_.keep(stored_.substr(0, stored_.find_first_of(".Z")));
    } else {
      const NumberFormat format = style_ < shared_.formats.size() ? shared_.formats[style_] : NumberFormat{};
      cell.text = book_.keep(stored_number(stored_, format, shared_.from_1904, cell));
    }
    return cell;
  }

  void add(const Cell& cell) {
    if (cell.text.empty()) return;
    book_.count(cell);
    if (rows_.empty() || rows_.back().number < at_.row) rows_.push_back({std::max(at_.row, 1)});
    std::vector<Cell>& cells = rows_.back().cells;
    if (rows_.back().number != at_.row || (!cells.empty() && cells.back().column >= cell.column)) {
      book_.refuse("the cells of a sheet are out of order", "Open it in a spreadsheet program, and save it again.");
    }
    cells.push_back(cell);
  }

  /// A cell that is merged down over several rows holds for each of them.
  void fill_down(Spot top, int last_row) {
    auto row = std::ranges::lower_bound(rows_, top.row, {}, &Row::number);
    if (row == rows_.end() || row->number != top.row || row->at(top.column) == nullptr) return;
    const Cell cell = *row->at(top.column);
    for (++row; row != rows_.end() && row->number <= last_row; ++row) {
      book_.count(cell);
      if (row->at(top.column) != nullptr) continue;
      row->cells.insert(std::ranges::lower_bound(row->cells, top.column, {}, &Cell::column), cell);
    }
  }

  const Shared& shared_;
  Book& book_;
  std::vector<Row>& rows_;
  Spot at_;
  std::string type_;
  std::size_t style_ = 0;
  std::string stored_;
  RichText inline_;
  bool is_formula_ = false;
};

class WorkbookReader {
 public:
  WorkbookReader(std::string_view bytes, Book& book) : book_(book), package_(bytes, book) {}

  void read() {
    const std::string main = main_part();
    const Links links = links_of(main);
    for (const auto& [id, link] : links) {
      if (link.type == "sharedStrings" && shared_.strings.empty()) read_strings(link.part);
      if (link.type == "styles" && shared_.formats.empty()) read_formats(link.part);
    }
    std::vector<std::string> parts;
    package_.parse(main, {[&](const Element& element) {
                     if (element.name == "workbookPr" && is_true(element["date1904"])) shared_.from_1904 = true;
                     if (element.name == "calcPr") shared_.uncalculated = is_true(element["fullCalcOnLoad"]);
                     const auto link = element.name == "sheet" ? links.find(element["id"]) : links.end();
                     if (link == links.end() || link->second.type != "worksheet") return;
                     book_.add_sheet(book_.file_name(), unescaped(element["name"].substr(0, 250)));
                     parts.push_back(link->second.part);
                   }});
    if (parts.empty()) book_.refuse("this file has no worksheets", "Save it from a spreadsheet program as .xlsx.");
    for (std::size_t i = 0; i < parts.size(); ++i) {
      SheetParser parser(shared_, book_, book_.sheets[i]);
      package_.parse(parts[i], {[&](const Element& element) { parser.open(element); },
                                [&](std::string_view name, std::string_view text) { parser.close(name, text); }});
    }
  }

 private:
  struct Link {
    std::string type;
    std::string part;
  };
  using Links = std::map<std::string, Link, std::less<>>;

  void check_count(std::size_t count, std::size_t most, std::string_view things) const {
    if (count > most) book_.refuse(fmt::format("it has more than {} {}", most, things));
  }

  /// Only parts within the archive can be opened, so a link to anything outside it leads nowhere.
  Links links_of(const std::filesystem::path& part) {
    Links links;
    const std::filesystem::path folder = part.parent_path();
    package_.parse(folder / "_rels" / (part.filename().string() + ".rels"), {[&](const Element& element) {
                     if (element.name != "Relationship") return;
                     const std::string_view type = element["Type"];
                     const auto target = (folder / element["Target"].substr(0, 500)).lexically_normal().relative_path();
                     links[std::string(element["Id"])] = {std::string(type.substr(type.rfind('/') + 1)), target};
                     check_count(links.size(), kMostEntries, "parts");
                   }});
    return links;
  }

  std::string main_part() {
    for (const auto& [id, link] : package_.has("_rels/.rels") ? links_of("") : Links{}) {
      if (link.type == "officeDocument" && link.part.ends_with(".xml")) return link.part;
    }
    book_.refuse(package_.has("content.xml") ? "this is an OpenDocument file, which is not read"
                                             : "this archive is not an .xlsx workbook",
                 "Save it as an Excel workbook (.xlsx).");
  }

  void read_strings(const std::string& part) {
    RichText text;
    package_.parse(part, {[&](const Element& element) { text.open(element.name); },
                          [&](std::string_view name, std::string_view run) {
                            text.close(name, run, book_);
                            if (name == "si") shared_.strings.push_back(book_.keep(trimmed(text.take())));
                            check_count(shared_.strings.size(), kMostCells, "different texts");
                          }});
  }

  void read_formats(const std::string& part) {
    std::map<int, NumberFormat> own;
    bool of_cells = false;
    package_.parse(
        part, {[&](const Element& element) {
                 const int id = whole_number(element["numFmtId"], 0);
                 if (element.name == "numFmt") own[id] = format_of_code(element["formatCode"]);
                 if (element.name == "xf" && of_cells) {
                   shared_.formats.push_back(own.contains(id) ? own[id] : built_in_format(id));
                 }
                 of_cells = of_cells || element.name == "cellXfs";
                 check_count(own.size() + shared_.formats.size(), kMostEntries, "formats");
               },
               [&](std::string_view name, std::string_view /*text*/) { of_cells = of_cells && name != "cellXfs"; }});
  }

  Book& book_;
  Package package_;
  Shared shared_;
};

}  // namespace

void add_xlsx(std::string_view bytes, Book& book) {
  if (!bytes.starts_with("PK")) {
    book.refuse("this is an old .xls workbook, or one locked with a password", "Save it as .xlsx, with no password.");
  }
  WorkbookReader(bytes, book).read();
}

}  // namespace batchwright::io::tables
