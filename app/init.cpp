#include <fmt/core.h>

#include <filesystem>

#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"

namespace batchwright::app {

Exit run(const InitArguments& arguments) {
  const Console console(arguments);
  const std::vector<std::string> paths =
      arguments.outputs.empty() ? std::vector<std::string>{"plant.yaml"} : arguments.outputs;
  for (const std::string& path : paths) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) {
      throw InputError({{path, 0, "", "this file is there already", "Choose another name, or delete it first."}});
    }
  }
  Outputs outputs({});
  outputs.add(paths, {Format::yaml, Format::xlsx});
  console.say(outputs.write([](Format format) { return format == Format::xlsx ? starter_xlsx() : starter_yaml(); }));
  console.say(fmt::format("Put your own plant in it, then run: batchwright solve {} -o plan.xlsx\n", paths.front()));
  return Exit::done;
}

}  // namespace batchwright::app
