// The ways in: each file goes to the reader of text or to the reader of tables, and on to one reader of its tree.

#include "batchwright/files.hpp"

#include <algorithm>
#include <system_error>

#include "batchwright/reschedule.hpp"
#include "batchwright/tables.hpp"
#include "io/sections.hpp"
#include "io/tables/sources.hpp"
#include "io/text.hpp"

namespace batchwright {
namespace {

using namespace io;
using namespace io::tables;
namespace fs = std::filesystem;

/// A file's tables, or else its bytes.
struct Input {
  Input(std::string_view given, std::string file_name) : name(std::move(file_name)) { take(std::string(given)); }

  explicit Input(const fs::path& path) : name(path.string()) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored) || is_csv_name(path) || path.extension() == ".xlsx") {
      book = read_book(path);
    } else {
      take(read_bytes(path));
    }
  }

  void take(std::string content) {
    if (holds_tables(content, name)) {
      book = parse_book(content, name);
    } else {
      bytes = std::move(content);
    }
  }

  std::string name;
  std::string bytes;
  std::optional<Book> book;
};

/// A plant's tree, from text, from tables, or from either with a table of orders.
class PlantSource {
 public:
  PlantSource(Input plant, const std::optional<fs::path>& orders) : plant_(std::move(plant)), builder_(plant_.name) {
    if (orders) orders_ = read_book(*orders);
    if (plant_.book) {
      add_plant(*plant_.book, orders.has_value(), builder_);
      reading_.emplace(plant_.name);
    } else {
      reading_.emplace(plant_.bytes, plant_.name, "a plant");
      if (orders) builder_.tree.copy(reading_->top().node(), builder_.tree.root());
    }
    if (orders_) add_orders(*orders_, builder_);
  }

  Plant read(std::vector<Diagnostic>* warnings) {
    if (!has_tables()) return read_plant_document(*reading_, warnings);
    Plant plant;
    builder_.finish(
        *reading_, [&](std::vector<Diagnostic>* found) { plant = read_plant_document(*reading_, found); }, warnings);
    for (const auto* book : {&plant_.book, &orders_}) {
      if (*book && warnings != nullptr) std::ranges::copy((*book)->warnings, std::back_inserter(*warnings));
    }
    return plant;
  }

  void locate(std::vector<Diagnostic>& diagnostics) {
    if (has_tables()) builder_.tree.pour(reading_->fresh_document());
    const Node& root = reading_->top().node();
    for (Diagnostic& diagnostic : diagnostics) {
      const Node& node = nearest_node(root, diagnostic.key);
      if (!diagnostic.file.empty() || &node == &root) continue;
      diagnostic.file = plant_.name;
      diagnostic.line = node.line;
      diagnostic = builder_.placed(diagnostic);
    }
  }

 private:
  [[nodiscard]] bool has_tables() const { return plant_.book || orders_; }

  Input plant_;
  std::optional<Book> orders_;
  Builder builder_;
  std::optional<Reading> reading_;
};

std::vector<Diagnostic> located(const fs::path& plant_file, const std::optional<fs::path>& orders,
                                std::vector<Diagnostic> diagnostics) {
  const auto lacks_place = [](const Diagnostic& diagnostic) {
    return diagnostic.file.empty() && !diagnostic.key.empty();
  };
  std::error_code ignored;
  // A pipe cannot be read a second time.
  const bool rereadable = !fs::is_other(plant_file, ignored) && !(orders && fs::is_other(*orders, ignored));
  if (std::ranges::none_of(diagnostics, lacks_place) || !rereadable) return diagnostics;
  try {
    PlantSource(Input(plant_file), orders).locate(diagnostics);
  } catch (const InputError&) {
    // The diagnostics still hold, without their lines.
  }
  return diagnostics;
}

Schedule schedule_in(const Input& input, const Plant* plant) {
  if (input.book) return read_schedule_tables(*input.book, plant);
  Reading reading(input.bytes, input.name, "a schedule");
  if (plant != nullptr) {
    reading.time_unit = plant->time_unit;
    reading.start = plant->start;
  }
  return read_schedule_document(reading);
}

Events events_in(const Input& input, const Plant& plant, const Schedule* running) {
  if (!input.book) {
    Reading reading(input.bytes, input.name, "events");
    return read_events_document(reading, plant, running);
  }
  Reading reading(input.name);
  Builder builder(input.name);
  builder.start = plant.start;
  builder.refuses_slips = true;
  add_events(*input.book, builder);
  Events events;
  builder.finish(
      reading, [&](std::vector<Diagnostic>* /*warnings*/) { events = read_events_document(reading, plant, running); },
      nullptr);
  return events;
}

}  // namespace

Plant read_plant(const fs::path& path, std::vector<Diagnostic>* warnings) {
  return PlantSource(Input(path), std::nullopt).read(warnings);
}

Plant parse_plant(std::string_view text, const std::string& file_name, std::vector<Diagnostic>* warnings) {
  return PlantSource(Input(text, file_name), std::nullopt).read(warnings);
}

Plant read_plant_with_orders(const fs::path& plant_file, const fs::path& orders_file,
                             std::vector<Diagnostic>* warnings) {
  return PlantSource(Input(plant_file), orders_file).read(warnings);
}

std::vector<Diagnostic> located_in(const fs::path& plant_file, std::vector<Diagnostic> diagnostics) {
  return located(plant_file, std::nullopt, std::move(diagnostics));
}

std::vector<Diagnostic> located_in(const fs::path& plant_file, const fs::path& orders_file,
                                   std::vector<Diagnostic> diagnostics) {
  return located(plant_file, orders_file, std::move(diagnostics));
}

Schedule read_schedule(const fs::path& path, const Plant* plant) { return schedule_in(Input(path), plant); }

Schedule parse_schedule(std::string_view text, const std::string& file_name, const Plant* plant) {
  return schedule_in(Input(text, file_name), plant);
}

Events read_events(const fs::path& path, const Plant& plant, const Schedule* running) {
  return events_in(Input(path), plant, running);
}

Events parse_events(std::string_view text, const Plant& plant, const std::string& file_name, const Schedule* running) {
  return events_in(Input(text, file_name), plant, running);
}

}  // namespace batchwright
