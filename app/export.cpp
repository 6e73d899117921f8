#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"

namespace batchwright::app {

Exit run(const ExportArguments& arguments) {
  const Console console(arguments);
  Outputs outputs({arguments.input, arguments.orders});
  outputs.add(arguments.outputs, {Format::lp, Format::mps});
  const Plant plant = console.read_plant(arguments.input);
  console.say(outputs.write([&](Format format) {
    ExportOptions options = arguments.options;
    options.format = format == Format::mps ? ModelFormat::mps : ModelFormat::lp;
    return export_model(plant, options);
  }));
  return Exit::done;
}

}  // namespace batchwright::app
