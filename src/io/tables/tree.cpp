#include "io/tables/tree.hpp"

#include <algorithm>

namespace batchwright::io::tables {
namespace {

constexpr std::size_t kFewChildren = 32;

void pour_twig(const Twig& twig, Document& document) {
  if (twig.kind == Node::Kind::null || twig.kind == Node::Kind::scalar)
    return document.scalar(twig.text, twig.quoted, twig.line);
  document.open(twig.kind, twig.line);
  for (const Twig* child : twig.children) {
    if (twig.kind == Node::Kind::map) document.scalar(child->key, /*quoted=*/true, child->line);
    pour_twig(*child, document);
  }
  document.close();
}

}  // namespace

std::string_view Tree::keep(std::string_view text) {
  if (text.empty()) return {};
  char* kept = static_cast<char*>(arena_.allocate(text.size(), 1));
  std::ranges::copy(text, kept);
  return {kept, text.size()};
}

Twig* Tree::find(const Twig& parent, std::string_view key) const {
  if (parent.children.size() > kFewChildren) {
    const auto found = index_.find({&parent, key});
    return found == index_.end() ? nullptr : found->second;
  }
  const auto found = std::ranges::find(parent.children, key, &Twig::key);
  return found == parent.children.end() ? nullptr : *found;
}

Twig& Tree::add(Twig& parent, std::string_view key, int line) {
  Twig& twig = twigs_.emplace_back(Twig{.line = line, .key = keep(key)});
  parent.children.push_back(&twig);
  const std::size_t count = parent.children.size();
  for (std::size_t i = count == kFewChildren + 1 ? 0 : count - 1; count > kFewChildren && i < count; ++i) {
    index_.emplace(Slot{&parent, parent.children[i]->key}, parent.children[i]);
  }
  return twig;
}

Twig& Tree::entry(Twig& map, std::string_view key, int line) {
  map.kind = Node::Kind::map;
  Twig* found = find(map, key);
  return found != nullptr ? *found : add(map, key, line);
}

void Tree::set(Twig& twig, std::string_view text, bool quoted, int line) {
  twig = {Node::Kind::scalar, quoted, line, twig.key, keep(text)};
}

void Tree::copy(const Node& node, Twig& twig, int line) {
  twig = {node.kind, node.quoted, line != 0 ? line : node.line, twig.key, keep(node.text)};
  for (const Node& child : node.children) copy(child, add(twig, child.key, 0), line);
}

void Tree::pour(Document& document) const { pour_twig(twigs_.front(), document); }

}  // namespace batchwright::io::tables
