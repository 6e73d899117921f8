#include "io/b2mml/procedure.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "plant/spelling.hpp"

namespace batchwright::io::b2mml {
namespace {

bool is_work(const Tag& element) {
  const std::string type = element.text_of("RecipeElementType");
  return type != "Begin" && type != "End" && type != "Allocation";
}

void mark_used(const Tag& tag) {
  tag.used = true;
  for (const Tag& child : tag.children) mark_used(child);
}

struct Chart {
  std::size_t node(const std::string& id) {
    const auto [entry, added] = positions.emplace(id, elements.size());
    if (added) {
      elements.push_back(nullptr);
      next.emplace_back();
      entered.push_back(false);
    }
    return entry->second;
  }

  void join(std::size_t from, std::size_t to) {
    if (from == to) return;
    next[from].push_back(to);
    entered[to] = true;
  }

  std::map<std::string, std::size_t> positions;
  std::vector<const Tag*> elements;
  std::vector<std::vector<std::size_t>> next;
  std::vector<bool> entered;
};

void add_steps(const Tag& owner, const Tag& logic, Chart& chart, Message& message) {
  std::map<std::string_view, const Tag*> parts;
  for (const Tag& part : owner.children) {
    if (part.name == "RecipeElement") parts.emplace(part.peek("ID"), &part);
  }
  for (const Tag* step : logic.all("Step")) {
    mark_used(*step);
    const std::size_t node = chart.node(step->text_of("ID"));
    const auto part = parts.find(step->peek("RecipeElementID"));
    if (part == parts.end()) {
      message.warn(*step, "left out: there is no recipe element " + in_quotes(step->peek("RecipeElementID")));
      continue;
    }
    part->second->used = part->second->first("ID") != nullptr;
    if (is_work(*part->second)) chart.elements[node] = part->second;
  }
}

/// A link is a node too, since other links may end at one that forks or joins. False if none gives an order.
bool add_links(const Tag& logic, Chart& chart) {
  bool any = false;
  for (const Tag& link : logic.children) {
    const std::string_view type = link.peek("LinkType");
    if (link.name != "Link" || type == "TransferLink" || type == "SynchronizationLink") continue;
    mark_used(link);
    // The ID of a link may be missing, or be that of a step or of another link. No ID begins with a space.
    const std::string id = link.text_of("ID");
    const bool has_both_ends = link.first("FromID") != nullptr && link.first("ToID") != nullptr;
    const std::size_t node = chart.node(has_both_ends ? " " + std::to_string(chart.next.size()) : id);
    for (const Tag* from : link.all("FromID")) chart.join(chart.node(from->text_of("FromIDValue")), node);
    for (const Tag* to : link.all("ToID")) chart.join(node, chart.node(to->text_of("ToIDValue")));
    any = true;
  }
  return any;
}

/// Reverse postorder of a depth-first search: only the links that close a loop lead backwards in it.
std::vector<std::size_t> running_order(const Chart& chart) {
  std::vector<std::size_t> order;
  std::vector<bool> seen(chart.next.size());
  const auto search_from = [&](std::size_t root) {
    if (seen[root]) return;
    seen[root] = true;
    std::vector<std::pair<std::size_t, std::size_t>> path{{root, chart.next[root].size()}};
    while (!path.empty()) {
      auto& [node, left] = path.back();
      if (left == 0) {
        order.push_back(node);
        path.pop_back();
      } else if (const std::size_t next = chart.next[node][--left]; !seen[next]) {
        seen[next] = true;
        path.emplace_back(next, chart.next[next].size());
      }
    }
  };
  for (std::size_t node = seen.size(); node-- > 0;) {
    if (!chart.entered[node]) search_from(node);
  }
  for (std::size_t node = 0; node < seen.size(); ++node) search_from(node);
  std::ranges::reverse(order);
  return order;
}

Procedure in_a_row(const std::vector<const Tag*>& elements) {
  Procedure procedure;
  for (const Tag* element : elements) {
    procedure.nodes.push_back({element});
    if (procedure.nodes.size() > 1) procedure.nodes.back().after = {procedure.nodes.size() - 2};
  }
  return procedure;
}

}  // namespace

Procedure procedure_of(const Tag& element, Message& message) {
  const Tag* logic = element.first("ProcedureLogic");
  if (logic == nullptr || logic->first("Step") == nullptr) {
    std::vector<const Tag*> parts = element.all("RecipeElement");
    std::erase_if(parts, [](const Tag* part) { return !is_work(*part); });
    return in_a_row(parts);
  }
  Chart chart;
  add_steps(element, *logic, chart, message);
  if (!add_links(*logic, chart)) return in_a_row(chart.elements);

  const std::vector<std::size_t> order = running_order(chart);
  std::vector<std::size_t> rank(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;
  Procedure procedure{std::vector<Procedure::Node>(order.size())};
  bool loops = false;
  for (std::size_t i = 0; i < order.size(); ++i) {
    procedure.nodes[i].element = chart.elements[order[i]];
    procedure.branches = procedure.branches || chart.next[order[i]].size() > 1;
    for (const std::size_t next : chart.next[order[i]]) {
      if (rank[next] > i) procedure.nodes[rank[next]].after.push_back(i);
      loops = loops || rank[next] < i;
    }
  }
  if (loops) message.warn(*logic, "this has a loop, whose steps are counted once");
  return procedure;
}

}  // namespace batchwright::io::b2mml
