#include "io/tables/form_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "io/emitter.hpp"
#include "io/keywords.hpp"
#include "io/notation.hpp"

namespace batchwright::io::tables {
namespace {

void emit(const Node& node, Emitter& out) {
  if (node.kind == Node::Kind::list) {
    out.list(Emitter::Shape::one_line, node.children, [&](const Node& item) { emit(item, out); });
  } else if (node.kind == Node::Kind::map) {
    out.map(Emitter::Shape::one_line, [&] {
      for (const Node& entry : node.children) emit(entry, out.key(entry.key));
    });
  } else {
    node.quoted ? out.value(node.text) : out.literal(node.text);
  }
}

/// A spreadsheet program keeps 15 digits of a number, but all of a text.
bool survives_saving(double number) { return parse_number(fmt::format("{:.15g}", number)) == number; }

Entry duration_entry(double time, std::string_view text, TimeUnit unit) {
  if (survives_saving(time)) return number_entry(time);
  for (const auto& [symbol, seconds] : {std::pair{"h", 3600}, {"min", 60}, {"s", 1}}) {
    std::string whole = fmt::format("{} {}", std::llround(time * seconds_per(unit) / seconds), symbol);
    if (parse_duration(whole, unit) == time) return text_entry(std::move(whole));
  }
  return text_entry(std::string(text));
}

/// Dates are read to the second, and one before the start may be read as 0.
Entry exact_instant_entry(double instant, std::string_view text, const Plant& plant) {
  if (!plant.start) return duration_entry(instant, text, plant.time_unit);
  const double scale = seconds_per(plant.time_unit);
  Entry entry = instant_entry(plant, instant);
  entry.number = std::round(entry.number);
  if (entry.kind == Entry::Kind::date && std::round(instant * scale) / scale == instant) return entry;
  return text_entry(fmt::format("{} {}", text, word_for(plant.time_unit, kTimeUnits)));
}

Entry date_entry(const Plant& plant, std::string_view text) {
  const Entry entry = instant_entry(plant, 0);
  return entry.kind == Entry::Kind::date ? entry : text_entry(std::string(text));
}

/// An expression must come back letter for letter, so one that a cell would turn into another number is put in quotes.
Entry expression_entry(const Node& node, Type type) {
  const auto number = parse_number(node.text);
  std::string usual;
  if (number && std::isfinite(*number)) append_exact(usual, *number);
  if (type == Type::formula && usual == node.text && survives_saving(number.value_or(0)))
    return number_entry(number.value_or(0));
  const bool is_safe = !number && guarded(node.text) == node.text;
  return text_entry(is_safe ? std::string(node.text) : yaml_text(node));
}

Entry scalar_entry(const Node& node, Type type, const Plant& plant) {
  if (type == Type::name && !node.quoted) return text_entry(node.text == "true" ? "yes" : std::string(node.text));
  if (type == Type::name) return text_entry(guarded(node.text));
  if (type == Type::names) return text_entry(joined_names({node.text}));
  if (type == Type::date) return date_entry(plant, node.text);
  if (const auto time = type == Type::clock ? parse_time_of_day(node.text) : std::nullopt) {
    return {Entry::Kind::clock, std::string(node.text), static_cast<double>(time->count())};
  }
  if (node.quoted) return expression_entry(node, type);
  const double number = parse_number(node.text).value_or(0);
  if (type == Type::instant) return exact_instant_entry(number, node.text, plant);
  if (type == Type::duration) return duration_entry(number, node.text, plant.time_unit);
  return survives_saving(number) ? number_entry(number) : text_entry(std::string(node.text));
}

Entry key_entry(const Level& level, Node& item, const Node& items, const Plant& plant) {
  const Column& key = level.columns[0];
  if (level.kind == Level::Kind::numbered) return number_entry(static_cast<double>(&item - items.children.data() + 1));
  if (level.kind == Level::Kind::keyed) return entry_of(*child_of(item, key.path), key.type, plant);
  const std::string_view name = items.kind == Node::Kind::list ? item.text : item.key;
  if (items.kind == Node::Kind::list) mark_written(item);
  return text_entry(key.type == Type::names ? joined_names({name}) : guarded(name));
}

Node* node_at(Node& from, std::string_view path) {
  Node* node = &from;
  for (const std::string_view key : split(path, '.')) node = node != nullptr ? child_of(*node, key) : nullptr;
  return node;
}

}  // namespace

Node* child_of(const Node& map, std::string_view key) {
  const Node* child = map.child(key);
  return child != nullptr ? &map.children[child - map.children.data()] : nullptr;
}

std::string yaml_text(const Node& node) {
  Emitter out(Emitter::Syntax::yaml);
  emit(node, out);
  std::string text = out.finish();
  text.pop_back();
  return text;
}

Entry entry_of(Node& node, Type type, const Plant& plant) {
  const auto is_scalar = [](const Node& item) { return item.kind == Node::Kind::scalar; };
  const bool is_list = node.kind == Node::Kind::list;
  Entry entry;
  if (is_scalar(node)) {
    entry = scalar_entry(node, type, plant);
  } else if (is_list && type == Type::names && !node.children.empty() &&
             std::ranges::all_of(node.children, is_scalar)) {
    std::vector<std::string_view> names(node.children.size());
    std::ranges::transform(node.children, names.begin(), &Node::text);
    entry = text_entry(joined_names(names));
  } else if (is_list && (type == Type::names || type == Type::curve)) {
    entry = text_entry(yaml_text(node));
  }
  if (entry.kind != Entry::Kind::blank) mark_written(node);
  return entry;
}

Label label_of(const Column& column, const Plant& plant, std::string_view member) {
  using enum Label::Holds;
  const bool is_date = column.type == Type::date || (column.type == Type::instant && plant.start);
  return {column.is_family() ? fmt::format("{}: {}", column.heading, guarded(member)) : std::string(column.heading),
          column.type == Type::name || column.type == Type::names ? names
          : is_date                                               ? dates
                                                                  : numbers,
          column.help, column.choices};
}

void RowWriter::follow(const Column& column, Node& node, std::string_view path, std::string_view member,
                       Cells& cells) const {
  const std::string_view step = path.substr(0, path.find('.'));
  const std::string_view rest = path.substr(std::min(step.size() + 1, path.size()));
  if (path.empty() || ((column.flags & kBare) != 0 && rest.empty() && node.kind == Node::Kind::scalar)) {
    Entry entry = entry_of(node, column.type, plant_);
    if (entry.kind != Entry::Kind::blank) cells.push_back({&column, member, std::move(entry)});
  } else if (step == "*") {
    for (Node& child : node.kind == Node::Kind::map ? node.children : std::span<Node>{})
      follow(column, child, rest, child.key, cells);
  } else if (step.starts_with('[')) {
    if (const std::size_t at = step[1] - '1'; at < node.children.size())
      follow(column, node.children[at], rest, member, cells);
  } else if (Node* child = child_of(node, step)) {
    follow(column, *child, rest, member, cells);
  }
}

void RowWriter::gather(const Column& column, Node& item, const Node* above, Cells& cells) const {
  if (!column.path.starts_with('^')) return follow(column, item, column.path, {}, cells);
  const Node* namesakes = above->child(column.path.substr(1));
  if (Node* namesake = namesakes != nullptr ? child_of(*namesakes, item.key) : nullptr)
    follow(column, *namesake, "", {}, cells);
}

/// `keys` go in every row, and `pending` in the first. False if there was no row to put them in.
bool RowWriter::walk(std::size_t depth, Node& above, const Cells& keys, Cells pending) {
  const Level& level = form_.levels[depth];
  const std::size_t rows_before = rows_.size();
  for (const std::string_view path : level.path.empty() ? std::vector{level.path} : split(level.path, '|')) {
    Node* items = node_at(above, path);
    if (items == nullptr) continue;
    // No things of a kind are the same as no such key, but no shifts are not.
    if (items->children.empty() && items->kind == Node::Kind::map && !path.empty()) mark_written(*items);
    const bool is_single = level.kind == Level::Kind::settings || items->kind == Node::Kind::scalar;
    for (Node& item : is_single ? std::span(items, 1) : items->children) {
      Cells own_keys = keys;
      Cells cells = std::exchange(pending, {});
      if (level.has_key()) own_keys.push_back({level.columns.data(), {}, key_entry(level, item, *items, plant_)});
      for (const Column& column : std::span(level.columns).subspan(level.has_key() ? 1 : 0))
        gather(column, item, &above, cells);
      const bool innermost = depth + 1 == form_.levels.size();
      if (!innermost && (walk(depth + 1, item, own_keys, cells) || !level.declared_in.empty())) continue;
      if (item.children.empty() && item.kind == Node::Kind::map) mark_written(item);
      std::ranges::move(own_keys, std::back_inserter(cells));
      add(std::move(cells));
    }
  }
  return rows_.size() > rows_before;
}

Listing RowWriter::settings_listing() {
  Listing listing{std::string(form_.name),
                  {{"setting", Label::Holds::names}, {"value"}, {"meaning", Label::Holds::sentences}}};
  for (const Column& column : form_.levels[0].columns) {
    const auto filled = std::ranges::find(rows_[0], &column, &Filled::column);
    if (filled == rows_[0].end() && (column.flags & kUsual) == 0) continue;
    listing.rows.push_back({text_entry(std::string(column.heading)), filled != rows_[0].end() ? filled->entry : Entry{},
                            text_entry(std::string(column.help))});
    listing.settings.push_back(label_of(column, plant_));
  }
  return listing;
}

Listing RowWriter::listing(bool every_column) {
  if (form_.levels[0].kind == Level::Kind::settings) return settings_listing();
  std::map<const Column*, std::map<std::string_view, std::size_t>> positions;
  for (const Cells& row : rows_) {
    for (const Filled& cell : row) positions[cell.column][cell.member];
  }
  Listing listing{std::string(form_.name)};
  const auto add_label = [&](const Column& column) {
    if (!column.is_family() && (every_column || (column.flags & kUsual) != 0)) positions[&column][{}];
    for (auto& [member, position] : positions[&column]) {
      position = listing.labels.size();
      listing.labels.push_back(label_of(column, plant_, member));
    }
  };
  // A recipe's rows are told apart by their units and times, so those come ahead of a stage's many details.
  const std::size_t ahead = form_.levels.size() == 3 ? 2 : std::string::npos;
  for (const bool details : {false, true}) {
    for (const Level& level : form_.levels) {
      for (std::size_t i = 0; i < level.columns.size(); ++i) {
        if (details == (level.kind == Level::Kind::numbered && i >= ahead)) add_label(level.columns[i]);
      }
    }
  }
  for (Cells& cells : rows_) {
    std::vector<Entry>& row = listing.rows.emplace_back(listing.labels.size());
    for (Filled& cell : cells) row[positions[cell.column][cell.member]] = std::move(cell.entry);
    cells = Cells();
  }
  return listing;
}

}  // namespace batchwright::io::tables
