#pragma once

// A file as a tree of maps, lists and text, with the line of each. It is the same whatever syntax it came from.

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "plant/findings.hpp"

namespace batchwright::io {

using validation::Findings;

struct Node {
  enum class Kind : std::uint8_t { null, scalar, list, map };

  Kind kind = Kind::null;
  bool quoted = false;
  int line = 0;          ///< In a map: that of its key.
  std::string_view key;  ///< In a map.
  std::string_view text;
  std::span<Node> children;
  const Node* parent = nullptr;

  /// Null if the map has no such key. It takes time in proportion to the map.
  [[nodiscard]] const Node* child(std::string_view name) const;
};

/// Such as `products.A.recipe[2].units`.
std::string path_of(const Node& node);

/// The node at that path, or else the deepest one on the way to it.
const Node& nearest_node(const Node& root, std::string_view path);

/// A parser describes a tree to it in the order of the file: in a map, a scalar for the key and then the value.
/// Duplicate keys go to `errors`. Faults that leave no tree to read throw InputError.
class Document {
 public:
  Document(std::string file_name, Findings& errors) : file_name_(std::move(file_name)), errors_(&errors) {}

  void scalar(std::string_view text, bool quoted, int line, std::string_view anchor = {});
  void open(Node::Kind kind, int line, std::string_view anchor = {});
  void close();
  void alias(std::string_view anchor, int line);

  [[noreturn]] void refuse(int line, std::string cause, std::string fix = "") const;
  [[nodiscard]] const Node& root() const { return root_; }

 private:
  struct Open {
    Node node;
    std::size_t first_child;  ///< In `pending_`.
    std::size_t nodes_before;
    std::string anchor;
    bool awaits_value = false;
    bool merges = false;
  };
  struct Anchored {
    Node node;
    std::size_t nodes;  ///< With its aliases expanded.
  };

  void add(const Node& node);
  void check_keys(std::size_t first);
  void merge_keys(std::size_t first);
  [[nodiscard]] std::string open_path() const;

  std::string file_name_;
  Findings* errors_;
  std::pmr::monotonic_buffer_resource arena_;
  std::vector<Open> open_;
  std::vector<Node> pending_;  ///< The children of all that is open.
  std::unordered_map<std::string, Anchored> anchors_;
  std::size_t nodes_ = 0;
  std::size_t nodes_from_aliases_ = 0;
  Node root_;
};

class PlainRows;

/// Throws InputError on bad syntax. With `rows`, the text is their `emptied_text`.
void parse_yaml(std::string_view text, Document& document, PlainRows* rows = nullptr);

/// False, with the place and the cause in `fault`, if the text is not JSON.
bool parse_json(std::string_view text, Document& document, Diagnostic& fault);

}  // namespace batchwright::io
