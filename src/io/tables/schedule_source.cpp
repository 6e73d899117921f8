// A schedule from the sheets of a plan, or from the one table of a CSV schedule, perhaps edited by hand.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "io/sections.hpp"
#include "io/tables/sources.hpp"
#include "plant/defaults.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

constexpr std::array<std::string_view, 4> kInnerInstants{"load", "process", "process_end", "unload"};

/// A task with some of its inner instants left blank.
struct Sketched {
  std::size_t batch = 0;
  std::size_t stage = 0;
  std::array<bool, kInnerInstants.size()> blank{};
};

/// Until the recipe can be asked, the task's start stands in for them.
std::vector<Sketched> stand_in_for_blanks(Tree& tree) {
  std::vector<Sketched> sketches;
  const Twig* batches = tree.find(tree.root(), "batches");
  for (std::size_t batch = 0; batches != nullptr && batch < batches->children.size(); ++batch) {
    const Twig* tasks = tree.find(*batches->children[batch], "tasks");
    for (std::size_t stage = 0; tasks != nullptr && stage < tasks->children.size(); ++stage) {
      Twig& task = *tasks->children[stage];
      const Twig* start = tree.find(task, "start");
      Sketched sketch{batch, stage};
      for (std::size_t i = 0; start != nullptr && i < kInnerInstants.size(); ++i) {
        sketch.blank[i] = tree.find(task, kInnerInstants[i]) == nullptr;
        if (sketch.blank[i]) tree.set(tree.add(task, kInnerInstants[i], 0), start->text, /*quoted=*/false, start->line);
      }
      if (std::ranges::count(sketch.blank, true) > 0) sketches.push_back(sketch);
    }
  }
  return sketches;
}

/// Where the recipe leaves the processing time open, the task is taken not to wait.
void fill_in(const Sketched& sketch, const Product& product, Task& task) {
  const Stage& stage = product.recipe[sketch.stage];
  if (sketch.blank[0]) task.load = task.start + stage.prepare;
  if (sketch.blank[1]) task.process = task.load + load_time(product, sketch.stage);
  if (sketch.blank[3]) task.unload = task.end - stage.unload;
  if (!sketch.blank[2]) return;
  const auto mode = std::ranges::find(stage.units, task.unit, &UnitTime::unit);
  const bool is_fixed = mode != stage.units.end() && !mode->range && !stage.pausable;
  task.process_end = is_fixed ? std::min(task.unload, task.process + mode->time) : task.unload;
}

void fill_in(const std::vector<Sketched>& sketches, const Plant& plant, Schedule& schedule) {
  std::unordered_map<std::string_view, const Product*> products;
  for (const Product& product : plant.products) products[product.name] = &product;
  for (const Sketched& sketch : sketches) {
    Batch& batch = schedule.batches[sketch.batch];
    const Product* product = products[batch.product];
    if (product != nullptr && sketch.stage < product->recipe.size())
      fill_in(sketch, *product, batch.tasks[sketch.stage]);
  }
}

/// A CSV schedule gives each instant twice, and an edit of the date alone must not go unnoticed.
void compare_dates(const Table& table, Builder& builder) {
  constexpr double kShownToTheMinute = 60;
  for (const Heading& dates : table.headings()) {
    const Heading* numbers =
        dates.name.ends_with("date") ? table.find(dates.name.substr(0, dates.name.size() - 4)) : nullptr;
    if (numbers == nullptr || !builder.start) continue;
    for (const Row* row : table.rows()) {
      const Cell* date_cell = row->at(dates.column);
      const Cell* number_cell = row->at(numbers->column);
      if (date_cell == nullptr || number_cell == nullptr) continue;
      const auto date = parse_date(date_cell->text);
      const auto number = parse_number(table.settled(*number_cell, *numbers).text);
      if (!date || !number) continue;
      if (std::abs(static_cast<double>((*date - *builder.start).count()) - *number * seconds_per(builder.time_unit)) >
          kShownToTheMinute) {
        builder.error(builder.place(table.sheet(), row, dates.column, dates.text),
                      fmt::format("this does not agree with the column `{}`", numbers->text),
                      "Change both, or delete the columns of dates.");
      }
    }
  }
}

std::string text_at(const Row& row, const Heading* heading) {
  const Cell* cell = heading != nullptr ? row.at(heading->column) : nullptr;
  return cell != nullptr ? std::string(cell->text) : "";
}

/// In a CSV schedule, runs have no numbers: a rate belongs to the last run of its unit above it.
void read_rates_below_runs(const Matched& rates, Builder& builder) {
  const Table& table = rates.table;
  const Twig* runs = builder.tree.find(builder.tree.root(), "runs");
  std::unordered_map<std::string, Twig*> last_runs;
  std::size_t next = 0;
  for (const Row* row : table.rows()) {
    const std::string kind = lower_case(text_at(*row, table.find("kind")));
    Twig*& run = last_runs[text_at(*row, table.find("unit"))];
    if (kind == "run" && runs != nullptr && next < runs->children.size()) run = runs->children[next++];
    if (kind != "rate") continue;
    const int where = builder.place(table.sheet(), row);
    Twig* step = run != nullptr ? builder.descend(*run, "rates.[]", "", where) : nullptr;
    if (step == nullptr) return builder.error(where, "this rate has no run of its unit above it");
    for (const Field& field : rates.levels[1]) builder.put(table, *row, field, *step);
  }
}

void read_rows_by_kind(const Table& table, const Heading& kinds, Builder& builder) {
  const auto kind_of = [&](const Row& row) { return lower_case(text_at(row, &kinds)); };
  std::vector<std::string_view> known{"delivery"};  // Deliveries are the plant's, and are there only to be seen.
  for (const Form& form : schedule_forms()) {
    if (form.also.empty()) continue;
    known.push_back(form.also);
    const auto wanted = [&](const Row& row) { return kind_of(row) == form.also; };
    if (std::ranges::none_of(table.rows(), [&](const Row* row) { return wanted(*row); })) continue;
    const Matched matched = match(table.sheet(), form);
    if (!builder.admit(matched, form)) continue;
    form.name == "Rates" ? read_rates_below_runs(matched, builder) : read_form(matched, form, builder, wanted);
  }
  for (const Row* row : table.rows()) {
    if (std::ranges::count(known, kind_of(*row)) > 0) continue;
    builder.error(builder.place(table.sheet(), row, kinds.column, kinds.text), "unknown kind of row", choices(known));
  }
}

void add_schedule(const Book& book, Builder& builder) {
  const Form& tasks = form_named(schedule_forms(), "Tasks");
  if (book.sheets.size() == 1) {
    if (book.sheets[0].rows.empty()) book.refuse("the file is empty, and should hold a schedule");
    const Matched only = match(book.sheets[0], tasks);
    compare_dates(only.table, builder);
    if (const Heading* kinds = only.table.find("kind")) return read_rows_by_kind(only.table, *kinds, builder);
    if (sheets_for(book, form_named(schedule_forms(), "Runs")).empty())
      return read_sheet(book.sheets[0], tasks, builder);
  }
  const bool has_work =
      !sheets_for(book, tasks).empty() || !sheets_for(book, form_named(schedule_forms(), "Runs")).empty();
  if (!has_work || !sheets_for(book, form_named(plant_forms(), "Units")).empty()) {
    book.refuse("this is not a plan",
                "A plan has a sheet Tasks or Runs, and comes after the plant on the command line.");
  }
  for (const Form& form : schedule_forms()) {
    for (const Sheet* sheet : sheets_for(book, form)) read_sheet(*sheet, form, builder);
  }
}

}  // namespace

Schedule read_schedule_tables(const Book& book, const Plant* plant) {
  Builder builder(book.file_name());
  Reading reading(book.file_name());
  builder.keeps_fractions = true;
  builder.mentions_extras = false;
  if (plant != nullptr) {
    builder.time_unit = reading.time_unit = plant->time_unit;
    builder.start = reading.start = plant->start;
  }
  add_schedule(book, builder);
  const auto sketches = plant != nullptr ? stand_in_for_blanks(builder.tree) : std::vector<Sketched>{};
  builder.tree.set(builder.tree.entry(builder.tree.root(), "status", 0), "feasible", /*quoted=*/false, 0);
  Schedule schedule;
  builder.finish(
      reading, [&](std::vector<Diagnostic>* /*warnings*/) { schedule = read_schedule_document(reading); }, nullptr);
  if (plant != nullptr) fill_in(sketches, *plant, schedule);
  return schedule;
}

}  // namespace batchwright::io::tables
