#include <fmt/core.h>

#include <cstdlib>

#include "commands.hpp"
#include "console.hpp"

namespace batchwright::app {

Exit run(const ServeArguments& arguments) {
  const Console console(arguments);
  server::Options options = arguments.options;
  // Other users of the machine can read a command line, but not the environment.
  if (const char* token = std::getenv("BATCHWRIGHT_TOKEN"); token != nullptr && options.token.empty())
    options.token = token;
  server::serve(options, [&](const std::string& address, const std::vector<Diagnostic>& warnings) {
    console.say(fmt::format("Serving the planning board at {}\nWork is kept in {}. Ctrl-C stops.\n", address,
                            options.folder.string()));
    console.warn(warnings);
  });
  return Exit::done;
}

}  // namespace batchwright::app
