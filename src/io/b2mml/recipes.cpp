// ISA-88 master recipes, as products.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/b2mml/import.hpp"
#include "io/b2mml/procedure.hpp"
#include "plant/spelling.hpp"

namespace batchwright::io::b2mml {
namespace {

using UnitNames = std::vector<std::string>;
using UnitClasses = std::map<std::string, UnitNames>;

std::size_t size_of(const Tag& tag) {
  std::size_t size = 1 + tag.text.size() / sizeof(Tag);
  for (const Tag& child : tag.children) size += size_of(child);
  return size;
}

/// Whether a part of the element, at any depth, names a unit that is not one of these.
bool leaves(const Tag& element, const UnitNames& units) {
  return std::ranges::any_of(element.children, [&](const Tag& part) {
    if (part.name != "RecipeElement") return false;
    const std::string_view unit = part.peek("ActualEquipmentID");
    return (!unit.empty() && std::ranges::find(units, unit) == units.end()) || leaves(part, units);
  });
}

bool is_whole_procedure(const Tag& element) {
  return element.peek("RecipeElementType") == "Procedure" &&
         std::ranges::count(element.children, "RecipeElement", &Tag::name) > 0;
}

std::string label_of(const Tag& tag) {
  const std::string id = tag.text_of("ID");
  const std::string description = tag.text_of("Description");
  constexpr std::size_t kLongestLabel = 80;
  const bool suits = !description.empty() && description.size() <= kLongestLabel &&
                     description.find_first_of("\t\n") == description.npos;
  return suits ? description : id;
}

class RecipeReader {
 public:
  RecipeReader(Import& import, const UnitClasses& classes, const Tag& recipe)
      : import_(import), classes_(classes), recipe_(recipe), allowance_(kMostRepeats * size_of(recipe)) {
    if (const Tag* formula = recipe.first("Formula")) {
      for (const Tag& parameter : formula->children) formula_.emplace(parameter.peek("ID"), &parameter);
    }
  }

  std::vector<Stage> stages() {
    add_stages(recipe_, {});
    return std::move(stages_);
  }

 private:
  /// Steps may share an element, so nested ones could multiply without bound.
  static constexpr std::size_t kMostRepeats = 50;

  Procedure parts_of(const Tag& element) {
    if (visited_ += element.children.size() + 1; visited_ > allowance_) {
      import_.message.error(recipe_, "its steps repeat their elements too many times over");
      import_.message.stop_on_errors();
    }
    return procedure_of(element, import_.message);
  }

  [[nodiscard]] UnitNames units_of(const Tag& element, const UnitNames& inherited) const {
    UnitNames units;
    for (const Tag* unit : element.all("ActualEquipmentID")) units.push_back(unit->text);
    // What a whole procedure requires is that of all its units together.
    if (!units.empty() || is_whole_procedure(element)) return units;
    const Tag* requirement = element.first("EquipmentRequirement");
    const std::string id = requirement == nullptr ? "" : requirement->text_of("ID");
    if (const auto members = classes_.find(id); members != classes_.end()) return members->second;
    if (id.empty() || !inherited.empty()) return inherited;
    import_.message.warn(*requirement, in_quotes(id) + " has no known members, so it is taken for one unit");
    return {id};
  }

  void add_stages(const Tag& owner, const UnitNames& inherited) {
    const Procedure procedure = parts_of(owner);
    if (procedure.branches) import_.message.warn(owner, "its branches are all run, one after another");
    for (const Procedure::Node& node : procedure.nodes) {
      if (node.element == nullptr) continue;
      const Tag& element = *node.element;
      const UnitNames units = units_of(element, inherited);
      if (is_whole_procedure(element) || leaves(element, units)) {
        add_stages(element, units);
        continue;
      }
      untimed_ = 0;
      const auto seconds = time_of(element);
      const std::string name = label_of(element);
      if (seconds && untimed_ > 0) {
        import_.message.warn(
            element,
            fmt::format("the time of {} lacks {} of its steps, which have no duration", in_quotes(name), untimed_),
            "Put the real time in the plant file before you solve it.");
      }
      stages_.push_back(import_.stage(element, name, units, seconds));
    }
  }

  /// The longest of its parameters that are lengths of time. One without a value refers to the formula.
  std::optional<double> stated_time(const Tag& element) {
    std::optional<double> longest;
    int found = 0;
    for (const Tag& own : element.children) {
      if (own.name != "Parameter") continue;
      const auto shared = formula_.find(own.peek("ID"));
      const bool refers = std::ranges::count(own.children, "Value", &Tag::name) == 0 && shared != formula_.end();
      const Tag& parameter = refers ? *shared->second : own;
      const auto value = std::ranges::find(parameter.children, "Value", &Tag::name);
      const auto seconds = value == parameter.children.end() ? std::nullopt : import_.message.time_in_value(*value);
      if (!seconds) continue;
      own.used = parameter.used = true;
      for (const Tag* tag : {&own, &parameter}) {
        for (const Tag& child : tag->children) child.used = true;
      }
      longest = std::max(longest.value_or(0), *seconds);
      ++found;
    }
    if (found > 1)
      import_.message.warn(element, fmt::format("of its {} times, the longest is taken for its duration", found));
    return longest;
  }

  /// Its own time, or else the longest way through its parts.
  std::optional<double> time_of(const Tag& element) {
    if (const auto stated = stated_time(element)) return stated;
    const Procedure procedure = parts_of(element);
    std::optional<double> total;
    std::vector<double> ends;
    bool has_parts = false;
    for (const Procedure::Node& node : procedure.nodes) {
      double end = 0;
      for (const std::size_t earlier : node.after) end = std::max(end, ends[earlier]);
      has_parts = has_parts || node.element != nullptr;
      if (const auto seconds = node.element != nullptr ? time_of(*node.element) : std::nullopt) {
        end += *seconds;
        total = std::max(total.value_or(0), end);
      }
      ends.push_back(end);
    }
    if (!has_parts) ++untimed_;
    return total;
  }

  Import& import_;
  const UnitClasses& classes_;
  const Tag& recipe_;
  std::map<std::string_view, const Tag*> formula_;
  std::vector<Stage> stages_;
  std::size_t allowance_;
  std::size_t visited_ = 0;
  int untimed_ = 0;  ///< Steps of the stage in hand.
};

UnitClasses unit_classes(const Message& message) {
  UnitClasses classes;
  for (const Tag* association : message.find("ClassInstanceAssociation")) {
    const std::string name = association->text_of("ClassEquipmentID");
    for (const Tag* member : association->all("MemberEquipmentID")) classes[name].push_back(member->text);
  }
  classes.erase("");
  return classes;
}

Product product_of(const Tag& recipe, Message& message) {
  Product product;
  if (const Tag* header = recipe.first("Header")) {
    product.name = header->text_of("ProductID");
    if (product.name.empty()) product.name = header->text_of("ProductName");
    if (const Tag* size = header->first("BatchSize")) {
      const Tag* nominal = size->first("Nominal");
      const double amount = message.amount(nominal != nullptr ? nominal : size->first("Max")).value_or(0);
      if (amount > 0) product.batch_size = amount;
    }
  }
  if (product.name.empty()) product.name = recipe.text_of("ID");
  if (product.name.empty()) message.error(recipe, "this has no ID, and names no product");
  return product;
}

}  // namespace

void read_master_recipes(Import& import) {
  const UnitClasses classes = unit_classes(import.message);
  std::vector<std::pair<std::string, std::size_t>> ids;
  for (const Tag* recipe : import.message.find("MasterRecipe")) {
    Product product = product_of(*recipe, import.message);
    product.recipe = RecipeReader(import, classes, *recipe).stages();
    if (product.recipe.empty()) product.recipe.push_back(import.stage(*recipe, product.name, {}, std::nullopt));
    ids.emplace_back(recipe->text_of("ID"), import.add_product(*recipe, std::move(product)));
  }
  import.products.insert(ids.begin(), ids.end());
  import.products.erase("");
}

}  // namespace batchwright::io::b2mml
