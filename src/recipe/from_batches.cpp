#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "io/tables/table.hpp"
#include "plant/spelling.hpp"
#include "recipe/fits.hpp"

namespace batchwright {
namespace recipe {
namespace {

using io::tables::Heading;
using io::tables::Row;
using io::tables::Table;

constexpr std::size_t kMostTableFaults = 50;
constexpr double kLargestFigure = 1e9;
/// Columns that tell which batch it was, or how it came out, and not how it was run.
constexpr std::array<std::string_view, 15> kNotConditions{"batch",   "batchid", "batchno", "batchnumber", "id",
                                                          "lot",     "order",   "date",    "start",       "end",
                                                          "product", "unit",    "stage",   "amount",      "no"};

class PastBatches {
 public:
  PastBatches(const Table& table, const RecipeOptions& options, std::string file)
      : table_(table), options_(options), file_(std::move(file)), rows_(table.rows()) {}

  Recipe read() {
    find_columns();
    refuse_summary_rows();
    const std::string product = keep_rows_of("product", options_.product);
    const std::string unit = keep_rows_of("unit", options_.unit);
    if (rows_.empty()) refuse("the table has no batches", "Give each past batch a row.");
    recipe_.title = product.empty() ? table_.sheet().name : product;
    recipe_.time_unit = options_.time_unit.value_or(TimeUnit::hours);
    recipe_.stage.units = {{unit.empty() ? "UNIT" : unit, 0, TimeRange{0, HUGE_VAL}}};
    if (unit.empty()) recipe_.notes.emplace_back("Put the unit's name in place of UNIT, or give --unit.");
    find_conditions();
    for (const Row* row : rows_) {
      if (errors_.size() < kMostTableFaults) read_row(*row);
    }
    if (!errors_.empty()) throw InputError(std::move(errors_));
    return std::move(recipe_);
  }

 private:
  [[noreturn]] void refuse(std::string cause, std::string fix) const {
    throw InputError({{file_, 0, "", std::move(cause), std::move(fix)}});
  }

  void find_columns() {
    for (const char* name : {"duration", "processing time", "time"}) {
      if (time_ == nullptr) time_ = table_.find(name);
    }
    cost_ = table_.find("cost");
    impact_ = table_.find("impact");
    if (options_.objective == "profit")
      refuse("past batches have a cost or an impact, and no profit", "Use --objective cost.");
    recipe_.by_impact = options_.objective ? options_.objective == "impact" : cost_ == nullptr && impact_ != nullptr;
    const bool has_value = (recipe_.by_impact ? impact_ : cost_) != nullptr;
    if (time_ == nullptr || !has_value) {
      refuse(fmt::format("the table has no column `{}`", time_ == nullptr    ? "time"
                                                         : recipe_.by_impact ? "impact"
                                                                             : "cost"),
             "It needs a header with `time`, `cost` or `impact`, and any operating conditions.");
    }
    std::set<std::string_view> seen;
    for (const Heading& heading : table_.headings()) {
      const bool is_figure = heading.name == time_->name || heading.name == "cost" || heading.name == "impact";
      if (seen.insert(is_figure ? heading.name : heading.text).second) continue;
      errors_.push_back(table_.about(*table_.header(), heading, "this column is there twice", "Keep one."));
    }
  }

  /// A row of averages would pass for a batch.
  void refuse_summary_rows() const {
    constexpr std::array<std::string_view, 9> kSummaries{"total",  "totals", "sum", "average", "mean",
                                                         "median", "min",    "max", "avg"};
    const Heading& first = table_.headings().front();
    for (const Row* row : rows_) {
      const auto* cell = row->at(first.column);
      if (cell == nullptr || std::ranges::count(kSummaries, io::tables::plain_heading(cell->text)) == 0) continue;
      throw InputError({table_.about(*row, first, "this row sums up the others, and is no batch", "Take it out.")});
    }
  }

  /// Returns the one value that the kept rows have in that column.
  std::string keep_rows_of(const char* column, const std::optional<std::string>& wanted) {
    const Heading* heading = table_.find(column);
    if (heading == nullptr) return wanted.value_or("");
    const auto text_of = [&](const Row* row) {
      const auto* cell = row->at(heading->column);
      return cell != nullptr ? cell->text : std::string_view();
    };
    std::set<std::string_view> distinct;
    for (const Row* row : rows_) distinct.insert(text_of(row));
    if (distinct.size() > 1 && distinct.contains("")) {
      const Row* blank = *std::ranges::find(rows_, "", text_of);
      throw InputError({table_.about(*blank, *heading, fmt::format("this batch has no {}", column), "Fill it in.")});
    }
    distinct.erase("");
    if (distinct.empty()) return wanted.value_or("");
    const std::vector<std::string_view> known(distinct.begin(), distinct.end());
    if (!wanted && known.size() > 1) {
      refuse(fmt::format("the table has batches of more than one {}", column),
             fmt::format("Give --{}. {}", column, choices(known)));
    }
    std::string value = wanted.value_or(std::string(known.front()));
    if (!distinct.contains(value)) {
      refuse(fmt::format("the table has no batch with the {} {}", column, in_quotes(value)), suggestion(value, known));
    }
    std::erase_if(rows_, [&](const Row* row) { return text_of(row) != value; });
    return value;
  }

  /// Any other column that is mostly numbers. One that is not is named in a note.
  void find_conditions() {
    std::string unused;
    for (const Heading& heading : table_.headings()) {
      if (&heading == time_ || &heading == cost_ || &heading == impact_) continue;
      if (heading.name == "product" || heading.name == "unit") continue;
      const auto numbers = std::ranges::count_if(rows_, [&](const Row* row) {
        std::vector<Diagnostic> ignored;
        return table_.number(*row, heading, ignored).has_value();
      });
      if (2 * numbers > std::ssize(rows_) && std::ranges::count(kNotConditions, heading.name) == 0) {
        conditions_.push_back(&heading);
        recipe_.conditions.emplace_back(heading.text);
      } else {
        unused += (unused.empty() ? "" : ", ") + in_quotes(heading.text);
      }
    }
    if (!unused.empty())
      recipe_.notes.push_back("These columns are not taken as operating conditions: " + unused + ".");
  }

  double figure(const Row& row, const Heading* heading) {
    if (heading == nullptr) return 0;
    const bool is_time = heading == time_;
    const auto value =
        is_time ? table_.duration(row, *heading, recipe_.time_unit, errors_) : table_.number(row, *heading, errors_);
    if (row.at(heading->column) == nullptr) {
      errors_.push_back(table_.about(row, *heading, "this batch has no " + std::string(heading->text),
                                     "Fill it in, or take the row out."));
    } else if (value && is_time && !(*value > 0 && *value <= kLargestFigure)) {
      errors_.push_back(
          table_.about(row, *heading, fmt::format("{} is not a processing time", *value), "It must be more than 0."));
    } else if (value && std::abs(*value) > 1e6 * kLargestFigure) {
      errors_.push_back(table_.about(row, *heading, fmt::format("{} is too large", *value)));
    }
    return value.value_or(0);
  }

  void read_row(const Row& row) {
    RecipePoint point{rounded(figure(row, time_)), figure(row, cost_), figure(row, impact_)};
    for (const Heading* heading : conditions_) point.conditions.push_back(figure(row, heading));
    recipe_.points.push_back(std::move(point));
  }

  const Table& table_;
  const RecipeOptions& options_;
  std::string file_;
  std::vector<const Row*> rows_;
  const Heading* time_ = nullptr;
  const Heading* cost_ = nullptr;
  const Heading* impact_ = nullptr;
  std::vector<const Heading*> conditions_;
  std::vector<Diagnostic> errors_;
  Recipe recipe_;
};

double median_time(std::vector<RecipePoint> points) {
  std::ranges::sort(points, {}, &RecipePoint::time);
  return points[points.size() / 2].time;
}

}  // namespace
}  // namespace recipe

Recipe recipe_from_batches(const std::filesystem::path& table, const RecipeOptions& options,
                           std::vector<Diagnostic>* warnings) {
  using namespace recipe;
  recipe::validate(options);
  if (options.stage)
    throw InputError({Diagnostic{.key = "--stage", .cause = "this is for a plant; a table holds one stage's batches"}});
  const io::tables::Book book = io::tables::read_book(table);
  if (warnings != nullptr) warnings->insert(warnings->end(), book.warnings.begin(), book.warnings.end());
  if (book.sheets.empty()) book.refuse("the table has no batches", "Give each past batch a row.");
  const Table rows(book.sheets.front());
  Recipe result = PastBatches(rows, options, table.string()).read();
  if (book.sheets.size() > 1)
    result.notes.push_back("Only the first sheet, " + in_quotes(book.sheets.front().name) + ", is read.");
  complete(result, options, median_time(result.points));
  return result;
}

}  // namespace batchwright
