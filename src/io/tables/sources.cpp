#include "io/tables/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

using Sheets = std::set<const Sheet*>;

std::size_t shared_prefix(const Book& book) {
  std::string_view prefix = book.sheets.front().name;
  for (const Sheet& sheet : book.sheets) prefix = {prefix.begin(), std::ranges::mismatch(prefix, sheet.name).in1};
  return book.sheets.size() > 1 ? prefix.find_last_of("-_ .") + 1 : 0;
}

bool is_called(const Form& form, std::string_view name) {
  std::string plain = plain_heading(name);
  plain.erase(0, plain.find_first_not_of("0123456789"));
  const auto others = split(form.also, '|');
  return plain == plain_heading(form.name) || std::ranges::find(others, plain, plain_heading) != others.end();
}

bool has_rows(const Book& book, std::string_view name) {
  const auto filled = [](const Sheet* sheet) { return !sheet->rows.empty(); };
  return std::ranges::any_of(sheets_for(book, form_named(plant_forms(), name)), filled);
}

std::string names_listed(const std::vector<std::string>& names) {
  constexpr std::size_t kMostListed = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), kMostListed); ++i)
    text += (i == 0 ? "" : i + 1 == names.size() ? " and " : ", ") + names[i];
  return names.size() > kMostListed ? text + " and more" : text;
}

void require_main_tables(const Book& book, bool is_network, bool orders_apart) {
  std::vector<std::string> lacking{"Units", "Products", "Recipes"};
  if (is_network) lacking = {"Units", "Materials", "Tasks", "Task units"};
  const bool ordered = orders_apart || has_rows(book, "Orders");
  // Orders say how much to make, and then the recipes alone can name the products.
  const bool needs_products = !ordered || !has_rows(book, "Recipes");
  std::erase_if(lacking, [&](const std::string& name) {
    return has_rows(book, name) || (name == "Products" && !needs_products);
  });
  if (lacking.empty()) return;
  std::vector<std::string> found;
  for (const Sheet& sheet : book.sheets) {
    if (!sheet.rows.empty()) found.push_back(in_quotes(sheet.name));
  }
  if (std::ranges::count(found, "'Gantt'") > 0 && std::ranges::count(found, "'Summary'") > 0) {
    book.refuse("this is a plan, not a plant", "The plant comes first on the command line.");
  }
  const bool is_csv = book.sheets[0].separator != 0;
  book.refuse(
      fmt::format("to be a plant, this still lacks the table{} {}; it has {}", lacking.size() > 1 ? "s" : "",
                  names_listed(lacking), found.empty() ? "none" : names_listed(found)),
      fmt::format("Each table is a {} of that name. `batchwright init plant.xlsx` writes a plant to start from.",
                  is_csv ? "CSV file in one folder," : "sheet"));
}

void mention_unused(const Book& book, const Sheets& used, const std::vector<Form>& forms, Builder& builder) {
  std::vector<std::string_view> known(forms.size());
  std::ranges::transform(forms, known.begin(), &Form::name);
  for (const Sheet& sheet : book.sheets) {
    if (used.contains(&sheet) || sheet.rows.empty() || plain_heading(sheet.name).ends_with(plain_heading(kGuide)))
      continue;
    const auto meant = nearest_word(sheet.name, known);
    builder.warn(builder.place(sheet), "this table is not used",
                 meant ? "Did you mean " + in_quotes(*meant) + "?" : "");
  }
}

/// An export that failed leaves such a file, and the plant would go without its orders or downtime unnoticed.
void mention_empty_files(const std::vector<const Sheet*>& sheets, Builder& builder) {
  for (const Sheet* sheet : sheets) {
    if (sheet->separator != 0 && sheet->rows.empty())
      builder.warn(builder.place(*sheet), "this file is empty, with not even its headings",
                   "Export it again, or delete it.");
  }
}

/// The other tables are read by it. If it is faulty, the plant's reader says so.
void take_start(Builder& builder) {
  if (const Twig* start = builder.tree.find(builder.tree.root(), "start")) builder.start = parse_date(start->text);
}

/// Left as null, they count as absent.
void drop_orders(Tree& tree, const Twig& holder) {
  Twig* orders = tree.find(holder, "orders");
  if (orders != nullptr) *orders = {.line = orders->line, .key = orders->key};
}

/// By its name, or else the one with the most of the form's headings.
std::vector<const Sheet*> order_sheets(const Book& book, const Form& form) {
  if (auto named = sheets_for(book, form); !named.empty()) return named;
  const auto fit = [&](const Sheet& sheet) { return match(sheet, form).levels.back().size(); };
  return {&*std::ranges::max_element(book.sheets, {}, fit)};
}

}  // namespace

bool holds_tables(std::string_view bytes, const std::string& file_name) {
  return is_packed(bytes) || is_csv_name(file_name);
}

std::vector<const Sheet*> sheets_for(const Book& book, const Form& form) {
  const std::size_t prefix = shared_prefix(book);
  std::vector<const Sheet*> sheets;
  for (const Sheet& sheet : book.sheets) {
    if (is_called(form, sheet.name) || is_called(form, std::string_view(sheet.name).substr(prefix)))
      sheets.push_back(&sheet);
  }
  return sheets;
}

void add_plant(const Book& book, bool orders_apart, Builder& builder) {
  const bool is_network = !has_rows(book, "Recipes") && (has_rows(book, "Tasks") || has_rows(book, "Task units"));
  require_main_tables(book, is_network, orders_apart);
  Sheets used;
  for (const Form& form : plant_forms()) {
    if (form.plants == (is_network ? Form::For::sequential : Form::For::network)) continue;
    const std::vector<const Sheet*> sheets = sheets_for(book, form);
    used.insert(sheets.begin(), sheets.end());
    mention_empty_files(sheets, builder);
    if (form.name == kChangeovers) {
      read_changeovers(sheets, form, builder);
    } else if (form.name != "Orders" || !orders_apart) {
      for (const Sheet* sheet : sheets) read_sheet(*sheet, form, builder);
    }
    take_start(builder);
  }
  mention_unused(book, used, plant_forms(), builder);
}

void add_orders(const Book& book, Builder& builder) {
  Tree& tree = builder.tree;
  take_start(builder);
  drop_orders(tree, tree.root());
  const Twig* materials = tree.find(tree.root(), "materials");
  for (const Twig* material : materials != nullptr ? materials->children : std::vector<Twig*>{})
    drop_orders(tree, *material);
  const Form::For kind = materials != nullptr ? Form::For::network : Form::For::sequential;
  const Form& form = *std::ranges::find_if(
      plant_forms(), [&](const Form& each) { return each.name == "Orders" && each.plants == kind; });
  const std::vector<const Sheet*> sheets = order_sheets(book, form);
  for (const Sheet* sheet : sheets) {
    if (sheet->rows.empty())
      book.refuse("it is empty, and should hold orders", "Even with no orders, it needs its headings.");
    read_sheet(*sheet, form, builder);
  }
  mention_unused(book, {sheets.begin(), sheets.end()}, {}, builder);
}

void add_events(const Book& book, Builder& builder) {
  Sheets used;
  for (const Form& form : events_forms()) {
    for (const Sheet* sheet : sheets_for(book, form)) {
      used.insert(sheet);
      read_sheet(*sheet, form, builder);
    }
  }
  // Events have no warnings, and one that was passed over in silence would spoil the plan.
  for (const Sheet& sheet : book.sheets) {
    if (used.contains(&sheet) || sheet.rows.empty()) continue;
    builder.error(builder.place(sheet), "this is not a table of events",
                  "Name each Events, Downtime, Orders, Cancel or Delays.");
  }
}

}  // namespace batchwright::io::tables
