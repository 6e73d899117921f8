#pragma once

// Which sheets of a book hold which tables, for each kind of file.

#include <filesystem>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "batchwright/schedule.hpp"
#include "io/tables/builder.hpp"

namespace batchwright::io::tables {

/// Whether the file is a workbook or CSV, rather than YAML or JSON.
bool holds_tables(std::string_view bytes, const std::string& file_name);

/// The sheets that bear one of the form's names. What all the files of a folder begin with, as in `week-orders.csv`,
/// and numbers in front, as in `1 Units`, do not count.
std::vector<const Sheet*> sheets_for(const Book& book, const Form& form);

/// With `orders_apart`, the book's own orders are passed over. Throws InputError if a plant's main tables are lacking.
void add_plant(const Book& book, bool orders_apart, Builder& builder);
/// In place of the orders that the tree has.
void add_orders(const Book& book, Builder& builder);
void add_events(const Book& book, Builder& builder);

Schedule read_schedule_tables(const Book& book, const Plant* plant);

}  // namespace batchwright::io::tables
