#pragma once

// A plant's tree into tables. Each value that finds a cell is marked, so that what is left over can be listed too.

#include <string>
#include <vector>

#include "io/document.hpp"
#include "io/tables/form.hpp"
#include "io/tables/listing.hpp"

namespace batchwright::io::tables {

/// The tree is the writer's own, so its lines are free to serve as the marks.
inline void mark_written(Node& node) { node.line = 0; }
inline bool is_written(const Node& node) { return node.line == 0; }

/// Null if there is no such key.
Node* child_of(const Node& map, std::string_view key);

/// On one line.
std::string yaml_text(const Node& node);

/// Blank, and the node not marked, if the type cannot hold it.
Entry entry_of(Node& node, Type type, const Plant& plant);

/// Gathers the rows of one sheet. Its columns are known only at the end, since empty ones are left out.
class RowWriter {
 public:
  struct Filled {
    const Column* column;
    std::string_view member;
    Entry entry;
  };
  using Cells = std::vector<Filled>;

  RowWriter(const Form& form, const Plant& plant) : form_(form), plant_(plant) {}

  /// Adds the item's values for the column to `cells`. `above` holds the map that holds the item.
  void gather(const Column& column, Node& item, const Node* above, Cells& cells) const;
  void add(Cells cells) { rows_.push_back(std::move(cells)); }
  /// A row for each innermost item of the form.
  void add_all(Node& root) { walk(0, root, {}, {}); }
  Listing listing(bool every_column);

 private:
  bool walk(std::size_t depth, Node& above, const Cells& keys, Cells pending);
  void follow(const Column& column, Node& node, std::string_view path, std::string_view member, Cells& cells) const;
  Listing settings_listing();

  const Form& form_;
  const Plant& plant_;
  std::vector<Cells> rows_;
};

Label label_of(const Column& column, const Plant& plant, std::string_view member = {});

/// The list, and then the grids. Either may have no rows.
std::vector<Listing> changeover_listings(Node& root, const Form& form, const Plant& plant, bool every_column);

}  // namespace batchwright::io::tables
