#pragma once

// The parts of an import. Until its last step, the plant's times are in seconds.

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "batchwright/plant.hpp"
#include "io/b2mml/message.hpp"

namespace batchwright::io::b2mml {

struct Import {
  Message message;
  Plant plant;
  /// Positions in `plant.products`, by product and by the ID of a master recipe.
  std::map<std::string, std::size_t> products;

  /// Numbers the name if it is taken. Returns the position.
  std::size_t add_product(const Tag& source, Product product);
  /// Where the file gives no unit or no time, this stands in for it, and says so.
  Stage stage(const Tag& source, const std::string& name, std::vector<std::string> units,
              std::optional<double> seconds);
};

void read_master_recipes(Import& import);
/// After the recipes, to which they may refer.
void read_requests(Import& import);

}  // namespace batchwright::io::b2mml
