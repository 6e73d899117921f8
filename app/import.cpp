#include <fmt/core.h>

#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"

namespace batchwright::app {

Exit run(const ImportArguments& arguments) {
  if (!arguments.layout)
    throw InputError({Diagnostic{.key = "--from b2mml", .cause = "importing B2MML is not built yet"}});
  const Console console(arguments);
  Outputs outputs({arguments.input});
  outputs.add_plants(arguments.outputs);
  Plant plant = read_benchmark(arguments.input, *arguments.layout);
  plant.storage = arguments.storage.value_or(plant.storage);
  plant.same_sequence = arguments.same_sequence.value_or(plant.same_sequence);
  plant.swaps_allowed = arguments.swaps_allowed.value_or(plant.swaps_allowed);
  console.warn(validate(plant));
  const std::string files = outputs.write(nullptr, &plant);
  console.say(fmt::format("Read {} jobs on {} machines.\n{}", plant.products.size(), plant.units.size(), files));
  return Exit::done;
}

}  // namespace batchwright::app
