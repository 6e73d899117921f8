#include "io/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <memory>
#include <unordered_set>

#include "io/limits.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io {
namespace {

constexpr std::string_view kMergeKey = "<<";

bool is_null(std::string_view text) {
  return text.empty() || text == "~" || text == "null" || text == "Null" || text == "NULL";
}

void adopt_children(Node& parent) {
  // The children of an alias belong to its anchor, which has mostly taken them already.
  if (parent.children.empty() || parent.children.front().parent != nullptr) return;
  for (Node& child : parent.children) child.parent = &parent;
}

/// The child whose name begins the path, and the length of that name. Names may hold dots, so the longest wins.
std::pair<const Node*, std::size_t> named_child(const Node& node, std::string_view path) {
  std::pair<const Node*, std::size_t> best{nullptr, 0};
  for (const Node& child : node.children) {
    const std::string_view name = node.kind == Node::Kind::map ? child.key : child.text;
    if (name.size() <= best.second || !path.starts_with(name)) continue;
    if (path.size() == name.size() || path[name.size()] == '.' || path[name.size()] == '[')
      best = {&child, name.size()};
  }
  return best;
}

}  // namespace

const Node* Node::child(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind != Kind::map || found == children.end() ? nullptr : &*found;
}

std::string path_of(const Node& node) {
  if (node.parent == nullptr) return "";
  const std::string above = path_of(*node.parent);
  if (node.parent->kind == Node::Kind::list)
    return fmt::format("{}[{}]", above, &node - node.parent->children.data() + 1);
  return fmt::format("{}{}{}", above, above.empty() ? "" : ".", node.key);
}

const Node& nearest_node(const Node& root, std::string_view path) {
  if (root.kind == Node::Kind::list && path.starts_with('[')) {
    const std::size_t index = std::strtoul(std::string(path.substr(1, 12)).c_str(), nullptr, 10);
    if (index < 1 || index > root.children.size()) return root;
    return nearest_node(root.children[index - 1], path.substr(path.find(']') + 1));
  }
  if (path.starts_with('.')) path.remove_prefix(1);
  const auto [child, length] = named_child(root, path);
  return child == nullptr ? root : nearest_node(*child, path.substr(length));
}

void Document::refuse(int line, std::string cause, std::string fix) const {
  throw InputError({{file_name_, line, "", std::move(cause), std::move(fix)}});
}

void Document::scalar(std::string_view text, bool quoted, int line, std::string_view anchor) {
  char* copy = static_cast<char*>(arena_.allocate(text.size() + 1, 1));
  std::ranges::copy(text, copy);
  const Node node{.kind = !quoted && is_null(text) ? Node::Kind::null : Node::Kind::scalar,
                  .quoted = quoted,
                  .line = line,
                  .text = {copy, text.size()}};
  // Long text counts as many nodes, since each alias of it becomes a copy.
  if (!anchor.empty()) anchors_[std::string(anchor)] = {node, 1 + text.size() / sizeof(Node)};
  nodes_ += text.size() / sizeof(Node);
  add(node);
}

void Document::open(Node::Kind kind, int line, std::string_view anchor) {
  if (open_.size() == kDeepestNesting) refuse(line, fmt::format("more than {} levels of nesting", kDeepestNesting));
  open_.push_back({{.kind = kind, .line = line}, pending_.size(), nodes_, std::string(anchor)});
}

void Document::close() {
  const std::size_t first = open_.back().first_child;
  if (open_.back().node.kind == Node::Kind::map) check_keys(first);
  if (open_.back().merges) merge_keys(first);
  Open closed = std::move(open_.back());
  open_.pop_back();

  const std::size_t count = pending_.size() - first;
  auto* children = static_cast<Node*>(arena_.allocate(std::max<std::size_t>(count, 1) * sizeof(Node), alignof(Node)));
  std::uninitialized_copy_n(pending_.data() + first, count, children);
  pending_.resize(first);
  closed.node.children = {children, count};
  for (Node& child : closed.node.children) {
    child.parent = nullptr;
    adopt_children(child);
  }
  if (!closed.anchor.empty()) anchors_[closed.anchor] = {closed.node, nodes_ - closed.nodes_before + 1};
  add(closed.node);
}

void Document::alias(std::string_view anchor, int line) {
  const auto found = anchors_.find(std::string(anchor));
  if (found == anchors_.end()) {
    refuse(line, fmt::format("the alias *{0} has no anchor &{0} that ends before it", anchor),
           "Put text that begins with * in quotes.");
  }
  nodes_ += found->second.nodes;
  nodes_from_aliases_ += found->second.nodes;
  if (nodes_from_aliases_ > kMostNodesFromAliases) {
    refuse(line, fmt::format("the aliases expand to more than {} values", kMostNodesFromAliases));
  }
  Node node = found->second.node;
  node.line = line;
  add(node);
}

void Document::add(const Node& node) {
  if (++nodes_ > kMostNodes) refuse(node.line, fmt::format("the file has more than {} values", kMostNodes));
  if (open_.empty()) {
    root_ = node;
    adopt_children(root_);
    return;
  }
  Open& parent = open_.back();
  if (parent.node.kind == Node::Kind::list) {
    pending_.push_back(node);
  } else if (parent.awaits_value) {
    Node& entry = pending_.back();
    entry = {node.kind, node.quoted, entry.line, entry.key, node.text, node.children};
    parent.awaits_value = false;
  } else {
    if (node.kind == Node::Kind::list || node.kind == Node::Kind::map) {
      refuse(node.line, "a key must be a name, not a list or a map", "Look for doubled or stray brackets.");
    }
    pending_.push_back({.line = node.line, .key = node.text});
    parent.merges = parent.merges || (node.text == kMergeKey && !node.quoted);
    parent.awaits_value = true;
  }
}

std::string Document::open_path() const {
  std::string path;
  for (std::size_t i = 0; i + 1 < open_.size(); ++i) {
    const std::size_t next = open_[i + 1].first_child;
    if (open_[i].node.kind == Node::Kind::list) {
      path += fmt::format("[{}]", next - open_[i].first_child + 1);
    } else if (open_[i].awaits_value) {
      path.append(path.empty() ? "" : ".").append(pending_[next - 1].key);
    }
  }
  return path;
}

/// Reports and drops every repeat of a key.
void Document::check_keys(std::size_t first) {
  const std::span<Node> entries = std::span(pending_).subspan(first);
  // Open addressing: a slot holds the position, from 1, of an entry that is kept.
  std::vector<std::uint32_t> slots(std::bit_ceil(2 * entries.size() + 1));
  std::uint32_t kept = 0;
  for (const Node& entry : entries) {
    std::size_t slot = std::hash<std::string_view>{}(entry.key) & (slots.size() - 1);
    while (slots[slot] != 0 && entries[slots[slot] - 1].key != entry.key) slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == 0 || (open_.back().merges && entry.key == kMergeKey)) {
      entries[kept] = entry;
      slots[slot] = ++kept;
      continue;
    }
    const std::string path = open_path();
    errors_->add(
        {file_name_, entry.line, fmt::format("{}{}{}", path, path.empty() ? "" : ".", entry.key),
         fmt::format("duplicate key {}, first on line {}", in_quotes(entry.key), entries[slots[slot] - 1].line),
         "Keep one, or join the two."});
  }
  pending_.resize(first + kept);
}

/// `<<: *defaults` adds the keys that the map lacks; of several sources, the earlier holds.
void Document::merge_keys(std::size_t first) {
  std::vector<Node> sources;
  std::unordered_set<std::string_view> keys;
  std::size_t kept = first;
  for (const Node& entry : std::span(pending_).subspan(first)) {
    if (entry.key != kMergeKey) {
      keys.insert(entry.key);
      pending_[kept++] = entry;
    } else if (entry.kind == Node::Kind::list) {
      sources.insert(sources.end(), entry.children.begin(), entry.children.end());
    } else {
      sources.push_back(entry);
    }
  }
  pending_.resize(kept);
  for (const Node& source : sources) {
    if (source.kind != Node::Kind::map) refuse(source.line, "`<<` merges a map, or a list of maps");
    for (const Node& entry : source.children) {
      if (keys.insert(entry.key).second) pending_.push_back(entry);
    }
  }
}

}  // namespace batchwright::io
