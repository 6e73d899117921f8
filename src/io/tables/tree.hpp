#pragma once

// A document that can grow at any point, as it must when several tables each add to one part of it.

#include <deque>
#include <memory_resource>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/document.hpp"

namespace batchwright::io::tables {

struct Twig {
  Node::Kind kind = Node::Kind::null;
  bool quoted = false;
  int line = 0;
  std::string_view key;  ///< In a list, it only serves to find the item again.
  std::string_view text;
  std::vector<Twig*> children;
};

class Tree {
 public:
  Tree() { twigs_.push_back({Node::Kind::map}); }

  [[nodiscard]] Twig& root() { return twigs_.front(); }
  /// Null if there is no such child. It takes constant time.
  [[nodiscard]] Twig* find(const Twig& parent, std::string_view key) const;
  /// A new child, of kind null.
  Twig& add(Twig& parent, std::string_view key, int line);
  /// The child of a map, which is added if need be.
  Twig& entry(Twig& map, std::string_view key, int line);
  void set(Twig& twig, std::string_view text, bool quoted, int line);
  /// With a `line`, all of the copy is on that line.
  void copy(const Node& node, Twig& twig, int line = 0);

  [[nodiscard]] std::size_t size() const { return twigs_.size(); }
  void pour(Document& document) const;

 private:
  using Slot = std::pair<const Twig*, std::string_view>;
  struct SlotHash {
    std::size_t operator()(const Slot& slot) const {
      return std::hash<const Twig*>{}(slot.first) * 31 + std::hash<std::string_view>{}(slot.second);
    }
  };

  std::string_view keep(std::string_view text);

  std::pmr::monotonic_buffer_resource arena_;
  std::deque<Twig> twigs_;
  std::unordered_map<Slot, Twig*, SlotHash> index_;  ///< Of the twigs that have many children.
};

}  // namespace batchwright::io::tables
