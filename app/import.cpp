#include <fmt/core.h>

#include "batchwright/b2mml.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"

namespace batchwright::app {

Exit run(const ImportArguments& arguments) {
  const Console console(arguments);
  const std::vector<std::string>& inputs = arguments.inputs;
  if (arguments.layout && inputs.size() > 1) {
    throw InputError(
        {Diagnostic{.cause = fmt::format("a benchmark instance is one file, and {} are named", inputs.size()),
                    .fix = "Import them one at a time."}});
  }
  Outputs outputs(inputs);
  outputs.add_plants(arguments.outputs);
  std::vector<Diagnostic> left_out;
  Plant plant = arguments.layout ? read_benchmark(inputs.front(), *arguments.layout)
                                 : read_b2mml_files({inputs.begin(), inputs.end()}, &left_out);
  console.warn(left_out);
  plant.storage = arguments.storage.value_or(plant.storage);
  plant.same_sequence = arguments.same_sequence.value_or(plant.same_sequence);
  plant.swaps_allowed = arguments.swaps_allowed.value_or(plant.swaps_allowed);
  console.warn(validate(plant));
  const std::string files = outputs.write(nullptr, &plant);
  if (arguments.layout) {
    console.say(fmt::format("Read {} jobs on {} machines.\n{}", plant.products.size(), plant.units.size(), files));
  } else {
    console.say(fmt::format("Read products: {}, units: {}, orders: {}.\n{}", plant.products.size(), plant.units.size(),
                            plant.orders.size(), files));
  }
  return Exit::done;
}

}  // namespace batchwright::app
