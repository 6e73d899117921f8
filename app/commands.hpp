#pragma once

// Each command, and what the command line gives it. Bad input is thrown as InputError.

#include <optional>
#include <string>
#include <vector>

#include "batchwright/export.hpp"
#include "batchwright/files.hpp"
#include "batchwright/pareto.hpp"
#include "batchwright/recipe.hpp"
#include "batchwright/reschedule.hpp"
#include "batchwright/solve.hpp"
#include "server/server.hpp"

namespace batchwright::app {

enum class Exit { done = 0, violations = 1, bad_input = 2, infeasible = 3, nothing_found = 4, internal_fault = 70 };

/// What every command is given.
struct Invocation {
  std::string input;
  std::string orders;  ///< A file with orders in place of the plant's; may be empty.
  std::vector<std::string> outputs;
  bool quiet = false;
};

struct SolveArguments : Invocation {
  SolveOptions options;
  std::optional<std::string> start_from;
  std::vector<std::string> set_points;
};

struct CheckArguments : Invocation {
  std::string schedule;
};

struct ParetoArguments : Invocation {
  ParetoOptions options;
};

struct RescheduleArguments : Invocation {
  std::string schedule;
  std::string events;
  std::vector<std::string> updated_plants;
  std::vector<std::string> set_points;
  RescheduleOptions options;
};

struct RecipeArguments : Invocation {
  RecipeOptions options;
};

struct ImportArguments : Invocation {
  std::vector<std::string> inputs;  ///< In place of `input`. Only B2MML may come in several files.
  std::optional<Layout> layout;     ///< Absent for B2MML.
  std::optional<Storage> storage;
  std::optional<bool> same_sequence;
  std::optional<bool> swaps_allowed;
};

struct ConvertArguments : Invocation {};

struct InitArguments : Invocation {};

struct ExportArguments : Invocation {
  ExportOptions options;
};

struct ServeArguments : Invocation {
  server::Options options;
};

Exit run(const SolveArguments& arguments);
Exit run(const CheckArguments& arguments);
Exit run(const ParetoArguments& arguments);
Exit run(const RescheduleArguments& arguments);
Exit run(const RecipeArguments& arguments);
Exit run(const ImportArguments& arguments);
Exit run(const ConvertArguments& arguments);
Exit run(const InitArguments& arguments);
Exit run(const ExportArguments& arguments);
Exit run(const ServeArguments& arguments);

/// Parses the command line and runs the command that it names.
Exit run_command_line(int count, const char* const* words);

}  // namespace batchwright::app
