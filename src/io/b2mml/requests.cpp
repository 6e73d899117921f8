// The requests of ISA-95 production and operations schedules, as orders.

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "io/b2mml/import.hpp"
#include "io/notation.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::b2mml {
namespace {

using Date = std::optional<std::chrono::local_seconds>;

Date earlier_of(Date a, Date b) { return a && b ? std::min(a, b) : std::max(a, b); }

bool is_segment(const Tag& tag) { return tag.name == "SegmentRequirement" || tag.name == "SegmentRequirementChild"; }

/// Whether a segment within this one, at any depth, has such an element.
bool has_below(const Tag& segment, std::string_view name) {
  return std::ranges::any_of(segment.children, [&](const Tag& part) {
    return is_segment(part) && (std::ranges::count(part.children, name, &Tag::name) > 0 || has_below(part, name));
  });
}

std::string first_text(const Tag& tag, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    if (const Tag* child = tag.first(name)) return child->text;
  }
  return "";
}

struct Request {
  std::string id;
  std::string product;
  std::optional<double> amount;
  Date release;
  Date due;
  const Tag* produced = nullptr;
};

/// The product is the last material that is produced. The segments' windows together are that of the request.
void survey(const Tag& owner, Request& request, Message& message) {
  for (const Tag& tag : owner.children) {
    if (is_segment(tag)) {
      tag.used = true;
      request.release = earlier_of(request.release, message.date(tag.first("EarliestStartTime")));
      request.due = std::max(request.due, message.date(tag.first("LatestEndTime")));
      survey(tag, request, message);
    }
  }
  const auto produced = std::ranges::find_if(owner.children, [](const Tag& tag) {
    const std::string_view use = tag.peek("MaterialUse");
    return tag.name == "MaterialProducedRequirement" || use == "Produced" || use == "Material Produced";
  });
  if (produced != owner.children.end()) request.produced = &*produced;
}

void read_produced(const Tag& produced, Request& request, Message& message) {
  produced.used = true;
  std::ignore = produced.first("MaterialUse");
  request.product = first_text(produced, {"MaterialDefinitionID", "MaterialClassID"});
  if (const Tag* quantity = produced.first("Quantity"))
    request.amount = message.amount(quantity->first("QuantityString"));
}

class RequestReader {
 public:
  explicit RequestReader(Import& import) : import_(import), message_(import.message), recipes_(import.products) {}

  void read(const Tag& tag) {
    const std::string type = tag.text_of("OperationsType");
    const std::string state = tag.text_of("RequestState");
    const bool is_over = state == "Cancelled" || state == "Aborted" || state == "Completed" || state == "Closed";
    if (is_over || type == "Maintenance" || type == "Quality" || type == "Inventory") {
      tag.used = false;
      return;
    }
    Request request{tag.text_of("ID")};
    if (request.id.empty()) request.id = fmt::format("request {}", requests_.size() + 1);
    if (!ids_.insert(request.id).second)
      message_.error(tag, "an earlier request has the ID " + in_quotes(request.id), "Give each its own.");
    survey(tag, request, message_);
    if (request.produced != nullptr) read_produced(*request.produced, request, message_);
    if (const Date start = message_.date(tag.first("StartTime"))) request.release = start;
    if (const Date end = message_.date(tag.first("EndTime"))) request.due = end;
    if (request.amount == 0.0) {
      message_.warn(tag, fmt::format("left out: {} asks for a quantity of 0", in_quotes(request.id)));
      return;
    }
    request.product = import_.plant.products[product_for(tag, request)].name;
    requests_.push_back(std::move(request));
  }

  /// `start` is the earliest that the schedules give.
  void add_orders(Date start) {
    Date first_due;
    for (const Request& request : requests_) {
      start = earlier_of(start, request.release);
      first_due = earlier_of(first_due, request.due);
    }
    if (!start && first_due) {
      start = std::chrono::floor<std::chrono::days>(*first_due);
      message_.warn(message_.root(), "nothing has a start time, so the plant starts at " + date_text(*start),
                    "Set `start` in the plant file.");
    }
    Plant& plant = import_.plant;
    plant.start = start;
    if (first_due) plant.objective = "tardiness";
    for (const Request& request : requests_) {
      Order order{.id = request.id, .product = request.product, .amount = request.amount};
      if (request.release) order.release = static_cast<double>((*request.release - *start).count());
      if (request.due) order.due = static_cast<double>((*request.due - *start).count());
      plant.orders.push_back(std::move(order));
    }
  }

 private:
  /// A master recipe holds if there is one. Otherwise the request is one batch, made by its own segments.
  std::size_t product_for(const Tag& tag, const Request& request) {
    const std::string rule = first_text(tag, {"OperationsDefinitionID", "ProductProductionRuleID"});
    for (const std::string& name : {rule, request.product}) {
      if (const auto recipe = recipes_.find(name); recipe != recipes_.end()) return recipe->second;
    }
    Product product{!request.product.empty() ? request.product : !rule.empty() ? rule : request.id};
    add_stages(tag, {}, product.recipe);
    if (product.recipe.empty()) product.recipe.push_back(import_.stage(tag, product.name, {}, std::nullopt));
    product.batch_size = request.amount.value_or(1);
    std::string signature = product.name;
    for (const Stage& stage : product.recipe) {
      signature += '\0' + stage.name;
      for (const UnitTime& choice : stage.units) signature += fmt::format("\1{}\1{}", choice.unit, choice.time);
    }
    const auto [entry, added] = variants_.try_emplace(signature);
    if (added) entry->second = import_.add_product(tag, product);
    double& size = import_.plant.products[entry->second].batch_size;
    size = std::max(size, product.batch_size);
    return entry->second;
  }

  /// The first requirement that names equipment gives the units to choose from.
  static std::vector<std::string> units_of(const Tag& segment, const std::vector<std::string>& inherited) {
    std::vector<std::string> units;
    const Tag* requirement = segment.first("EquipmentRequirement");
    if (requirement == nullptr) return inherited;
    for (const std::string_view name : {"EquipmentID", "EquipmentClassID"}) {
      if (!units.empty()) break;
      for (const Tag* unit : requirement->all(name)) units.push_back(unit->text);
    }
    return units.empty() ? inherited : units;
  }

  std::optional<double> time_of(const Tag& segment) {
    if (const Tag* duration = segment.first("Duration")) return message_.duration(duration);
    std::optional<double> total;
    for (const Tag& part : segment.children) {
      if (const auto seconds = is_segment(part) ? time_of(part) : std::nullopt) total = total.value_or(0) + *seconds;
    }
    return total;
  }

  void add_stages(const Tag& owner, const std::vector<std::string>& inherited, std::vector<Stage>& stages) {
    for (const Tag& segment : owner.children) {
      if (!is_segment(segment)) continue;
      const std::vector<std::string> units = units_of(segment, inherited);
      const bool only_groups = segment.peek("ProcessSegmentID").empty() && segment.peek("Duration").empty() &&
                               std::ranges::any_of(segment.children, is_segment);
      if (only_groups || has_below(segment, "EquipmentRequirement")) {
        add_stages(segment, units, stages);
      } else {
        const std::string name = first_text(segment, {"ProcessSegmentID", "ProductSegmentID", "ID"});
        stages.push_back(import_.stage(segment, name, units, time_of(segment)));
      }
    }
  }

  Import& import_;
  Message& message_;
  std::map<std::string, std::size_t> recipes_;
  std::map<std::string, std::size_t> variants_;
  std::set<std::string> ids_;
  std::vector<Request> requests_;
};

}  // namespace

void read_requests(Import& import) {
  RequestReader reader(import);
  Date start;
  for (const std::string kind : {"Production", "Operations"}) {
    for (const Tag* schedule : import.message.find(kind + "Schedule")) {
      if (import.plant.name.empty()) import.plant.name = schedule->text_of("ID");
      start = earlier_of(start, import.message.date(schedule->first("StartTime")));
      for (const Tag* request : schedule->all(kind + "Request")) reader.read(*request);
    }
  }
  reader.add_orders(start);
}

}  // namespace batchwright::io::b2mml
