// A plant as a workbook or a folder of CSV files. The tables are made from the tree of its JSON, so they hold whatever
// that does.

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <system_error>

#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "io/csv_table.hpp"
#include "io/notation.hpp"
#include "io/tables/book.hpp"
#include "io/tables/form_writer.hpp"
#include "io/tables/workbook.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

using namespace std::string_view_literals;

bool is_untouched(const Node& node) { return !is_written(node) && std::ranges::all_of(node.children, is_untouched); }

void list_leftovers(const Node& node, std::vector<std::string>& keys, Listing& more) {
  if (is_written(node) || node.kind == Node::Kind::null) return;
  // The items of a list cannot be added one by one, so a list of which nothing is written goes whole.
  if (node.children.empty() || (node.kind == Node::Kind::list && is_untouched(node))) {
    more.rows.push_back({text_entry(joined_names({keys.begin(), keys.end()})), text_entry(guarded(yaml_text(node)))});
    return;
  }
  for (const Node& child : node.children) {
    keys.push_back(node.kind == Node::Kind::map ? std::string(child.key)
                                                : std::to_string(&child - node.children.data() + 1));
    list_leftovers(child, keys, more);
    keys.pop_back();
  }
}

/// Tables that could not be read back are of no use.
void check_cell_count(const std::vector<Listing>& listings) {
  std::size_t cells = 0;
  for (const Listing& listing : listings) {
    cells += listing.labels.size();
    for (const std::vector<Entry>& row : listing.rows)
      cells += row.size() - std::ranges::count(row, Entry::Kind::blank, &Entry::kind);
  }
  if (cells <= kMostCells) return;
  throw InputError(
      {Diagnostic{.cause = fmt::format("the plant would fill {} cells, and at most {} are read", cells, kMostCells),
                  .fix = "Keep it as YAML or JSON."}});
}

/// Nor are those that would come back with another name.
void check_characters(const Listing& listing, std::string_view unfit, std::string_view holder) {
  const auto check = [&](const std::string& text) {
    if (text.find_first_of(unfit) == text.npos) return;
    throw InputError(
        {Diagnostic{.key = listing.name,
                    .cause = fmt::format("{} cannot hold the control character in {}", holder, in_quotes(text)),
                    .fix = "Take it out of the name, or keep the plant as YAML or JSON."}});
  };
  for (const Label& label : listing.labels) check(label.heading);
  for (const std::vector<Entry>& row : listing.rows) {
    for (const Entry& entry : row) check(entry.text);
  }
}

Listing guide_to(const std::vector<Listing>& listings) {
  const auto names = Label::Holds::names;
  Listing guide{std::string(kGuide), {{"sheet", names}, {"column", names}, {"meaning", Label::Holds::sentences}}};
  const auto add = [&](std::string_view sheet, std::string_view column, std::string_view meaning) {
    guide.rows.push_back(
        {text_entry(std::string(sheet)), text_entry(std::string(column)), text_entry(std::string(meaning))});
  };
  add("To begin", "",
      "Replace the rows of this small paint plant with your own. Then run: batchwright solve plant.xlsx -o plan.xlsx");
  add("", "",
      "Units, Products and Recipes are needed. Other sheets and columns may be left empty or deleted, as may this "
      "guide.");
  add("", "",
      "Click a cell to see what its column means. Times are numbers in the time unit of the Plant sheet, or such as 20 "
      "min or 1:30.");
  for (const Listing& listing : listings) {
    if (listing.name == kGrids) {
      add(kGrids, "",
          "Cleaning times that depend on both products. Rows join the row of Changeovers that has the same method and "
          "units.");
      continue;
    }
    add(listing.name, "", form_named(plant_forms(), listing.name).help);
    for (const Label& label : listing.settings.empty() ? listing.labels : std::vector<Label>{})
      add("", label.heading, label.help);
  }
  return guide;
}

std::string csv_text(const Listing& listing) {
  check_characters(listing, "\0\r"sv, "a CSV file");
  CsvTable table;
  for (const Label& label : listing.labels) table.text(label.heading);
  table.end_row();
  for (const std::vector<Entry>& row : listing.rows) {
    for (const Entry& entry : row) {
      std::string text = entry.text;
      if (entry.kind == Entry::Kind::number) append_exact(text, entry.number);
      if (entry.kind == Entry::Kind::date)
        text = date_text(std::chrono::local_seconds{std::chrono::seconds{std::llround(entry.number)}});
      entry.kind == Entry::Kind::text ? table.text(text) : table.plain(text);
    }
    table.end_row();
  }
  return table.finish();
}

std::string workbook_of(const Plant& plant, bool starter) {
  const std::vector<Listing> listings = listings_of(plant, starter);
  for (const Listing& listing : listings) check_characters(listing, "\0"sv, "a workbook");
  Workbook book(plant.name);
  for (const Listing& listing : listings) book.add(listing, &listings);
  return book.bytes();
}

}  // namespace

std::vector<Listing> listings_of(const Plant& plant, bool starter) {
  Findings none;
  Document document("", none);
  Diagnostic fault;
  if (!parse_json(to_json(plant), document, fault)) throw InputError({fault});
  Node root = document.root();
  std::vector<Listing> listings;
  const auto keep = [&](Listing listing, const Form& form) {
    if (!listing.rows.empty() || (starter && form.in_starter)) listings.push_back(std::move(listing));
  };
  for (const Form& form : plant_forms()) {
    RowWriter writer(form, plant);
    if (form.name == kChangeovers) {
      for (Listing& listing : changeover_listings(root, form, plant, false)) keep(std::move(listing), form);
    } else if (form.name == kMore) {
      Listing more = writer.listing(false);
      std::vector<std::string> keys;
      list_leftovers(root, keys, more);
      keep(std::move(more), form);
    } else {
      writer.add_all(root);
      keep(writer.listing(starter && form.name != "Recipes"), form);
    }
  }
  check_cell_count(listings);
  if (starter) listings.insert(listings.begin(), guide_to(listings));
  return listings;
}

}  // namespace batchwright::io::tables

namespace batchwright {

std::string to_xlsx(const Plant& plant) { return io::tables::workbook_of(plant, /*starter=*/false); }

std::string starter_xlsx() { return io::tables::workbook_of(parse_plant(starter_yaml()), /*starter=*/true); }

std::vector<std::pair<std::string, std::string>> io::tables::csv_files_of(const Plant& plant) {
  std::vector<std::pair<std::string, std::string>> files;
  for (const Listing& listing : listings_of(plant)) {
    std::string name = lower_case(listing.name);
    std::ranges::replace(name, ' ', '_');
    files.emplace_back(name + ".csv", csv_text(listing));
  }
  return files;
}

void write_csv_folder(const std::filesystem::path& folder, const Plant& plant) {
  namespace fs = std::filesystem;
  const auto refuse = [&](const std::string& cause, std::string fix) {
    throw InputError({{folder.string(), 0, "", "cannot be written: " + cause, std::move(fix)}});
  };
  std::error_code error;
  const fs::path target = fs::weakly_canonical(folder / "x", error).parent_path();
  if (fs::exists(target, error) && !(fs::is_directory(target, error) && fs::is_empty(target, error))) {
    refuse("it is not an empty folder, and tables left in it would be read with the new ones", "Choose a new name.");
  }
  const fs::path draft = target.parent_path() / fmt::format(".batchwright-{}.part", ::getpid());
  if (!fs::create_directory(draft, error)) refuse(error ? error.message() : draft.string() + " is in the way", "");
  try {
    for (const auto& [name, text] : io::tables::csv_files_of(plant)) write_file(draft / name, text);
    fs::rename(draft, target, error);
    if (error) refuse(error.message(), "");
  } catch (...) {
    fs::remove_all(draft, error);
    throw;
  }
}

}  // namespace batchwright
