#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"

namespace batchwright::app {

Exit run(const ConvertArguments& arguments) {
  const Console console(arguments);
  Outputs outputs({arguments.input, arguments.orders});
  outputs.add_plants(arguments.outputs);
  const Plant plant = console.read_plant(arguments.input);
  console.say(outputs.write(nullptr, &plant));
  return Exit::done;
}

}  // namespace batchwright::app
