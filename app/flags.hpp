#pragma once

// The flags of each command, and their help.

#include <functional>
#include <string>
#include <vector>

#include "commands.hpp"

namespace batchwright::app {

struct Flag {
  std::string name;
  std::string type;  ///< What stands for its value in the help.
  std::string help;
  /// Called for each value. Values are taken as text and read by options.hpp, so that all messages are alike.
  std::function<void(const std::string& text)> read;
  bool required = false;
  bool repeatable = false;
  bool several = false;  ///< It takes all the words that follow.
};

/// In the order of the help. They refer to the arguments, and fill them in.
std::vector<Flag> flags_of(SolveArguments& arguments);
std::vector<Flag> flags_of(CheckArguments& arguments);
std::vector<Flag> flags_of(RescheduleArguments& arguments);
std::vector<Flag> flags_of(ParetoArguments& arguments);
std::vector<Flag> flags_of(RecipeArguments& arguments);
std::vector<Flag> flags_of(ImportArguments& arguments);
std::vector<Flag> flags_of(ConvertArguments& arguments);
std::vector<Flag> flags_of(InitArguments& arguments);
std::vector<Flag> flags_of(ExportArguments& arguments);
std::vector<Flag> flags_of(ServeArguments& arguments);

}  // namespace batchwright::app
