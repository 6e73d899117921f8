// The only file that sees CLI11, which is slow to compile.

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <memory>

#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "flags.hpp"
#include "options.hpp"

namespace batchwright::app {
namespace {

constexpr std::string_view kHelp = "help";

void add_flag(CLI::App& app, const Flag& flag) {
  const CLI::callback_t read_each = [read = flag.read](const CLI::results_t& texts) {
    for (const std::string& text : texts) read(text);
    return true;
  };
  CLI::Option* option = app.add_option(flag.name, read_each, flag.help)->type_name(flag.type)->required(flag.required);
  if (flag.repeatable) option->take_all();
  if (flag.several) option->expected(1, -1)->allow_extra_args();
}

template <class Arguments>
void add_command(CLI::App& program, Exit& status, const std::string& name, const std::string& purpose,
                 const std::string& footer) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App* app = program.add_subcommand(name, purpose);
  for (const Flag& flag : flags_of(*arguments)) add_flag(*app, flag);
  if (const CLI::Option* plant = app->get_option_no_throw("PLANT"); plant != nullptr && plant->get_required()) {
    const auto read = [arguments](const std::string& path) {
      if (path.empty()) refuse_option("--orders", "the name of a file", path);
      arguments->orders = path;
    };
    add_flag(*app, {"--orders", "FILE", "A CSV file or a workbook with orders, in place of the plant's", read});
  }
  app->add_flag_callback(
      "-q,--quiet", [arguments] { arguments->quiet = true; }, "Print nothing but errors");
  app->footer(footer);
  app->callback([arguments, &status] {
    try {
      status = run(*arguments);
    } catch (const InputError& error) {
      throw InputError(arguments->orders.empty()
                           ? located_in(arguments->input, error.diagnostics())
                           : located_in(arguments->input, arguments->orders, error.diagnostics()));
    }
  });
}

void add_commands(CLI::App& program, Exit& status) {
  add_command<InitArguments>(program, status, "init", "Write a small plant to start from, with explanations",
                             "Example:\n  batchwright init plant.xlsx");
  add_command<SolveArguments>(program, status, "solve", "Schedule a plant",
                              "Ctrl-C stops the search and writes the best schedule so far.\n\nExamples:\n"
                              "  batchwright solve plant.yaml -o week.html -o week.json\n"
                              "  batchwright solve plant.yaml --objective profit --limit 'impact<=50' --time-limit 30");
  add_command<CheckArguments>(program, status, "check", "List every rule that a schedule breaks",
                              "Example:\n  batchwright check plant.yaml week.json");
  add_command<RescheduleArguments>(
      program, status, "reschedule", "Replan after a breakdown, a rush order or a delay",
      "Prices of change are in the objective's units, and 0 by default. Of two equally good schedules,\n"
      "the one that changes less is always preferred.\n\nExample:\n"
      "  batchwright reschedule plant.yaml monday.json --events events.yaml \\\n"
      "      -o tuesday.json -o changes.html --updated-plant tuesday.yaml");
  add_command<ParetoArguments>(
      program, status, "pareto", "Find the trade-off between two or three objectives",
      "Example:\n  batchwright pareto plant.yaml --objectives profit,impact -o front.html -o front.csv");
  add_command<RecipeArguments>(
      program, status, "recipe", "Make a flexible stage from a process model or from past batches",
      "A table needs the columns time and cost; its other numbers become operating conditions.\n\nExamples:\n"
      "  batchwright recipe plant.yaml --product A -o stage.yaml -o curve.html\n"
      "  batchwright recipe batches.csv --unit R1 --fit quadratic");
  add_command<ImportArguments>(
      program, status, "import", "Turn a shop benchmark or a B2MML file into a plant file",
      "Examples:\n  batchwright import --from flowshop ta051.txt --storage none -o ta051.yaml\n"
      "  batchwright import --from b2mml recipes.xml schedule.xml -o plant.yaml");
  add_command<ConvertArguments>(
      program, status, "convert", "Write a plant again as YAML, JSON, a workbook or CSV files",
      "Comments are not kept, and in YAML and JSON, dates and durations become numbers.\n\nExample:\n"
      "  batchwright convert plant.yaml -o plant.xlsx");
  add_command<ExportArguments>(
      program, status, "export", "Write a plant as a MILP for another solver",
      "The objective cannot be a ratio.\n\nExample:\n  batchwright export plant.yaml -o model.lp");
  add_command<ServeArguments>(program, status, "serve", "Open a planning board in the browser",
                              "Example:\n  batchwright serve plant.yaml --folder week-10");
}

void check_command_name(const CLI::App& program, std::string_view word) {
  if (word == "cluster") {
    throw InputError({{.key = "cluster",
                       .cause = "this command comes with the Python package",
                       .fix = "In Batchwright's folder, run `pip install '.[cluster]'`. Then give that package's "
                              "`batchwright cluster --help`."}});
  }
  std::string known;
  for (const CLI::App* command : program.get_subcommands(nullptr)) {
    if (command->get_name() == word) return;
    known.append(known.empty() ? "" : ", ").append(command->get_name());
  }
  if (word.starts_with('-')) return;
  throw InputError(
      {{.cause = fmt::format("unknown command '{}'", word), .fix = fmt::format("The commands are {}.", known)}});
}

}  // namespace

Exit run_command_line(int count, const char* const* words) {
  if (count == 2 && words[1] == server::kWorkerWord && server::work()) return Exit::done;
  CLI::App program("Batchwright schedules batch process plants.", "batchwright");
  program.set_version_flag("--version", "batchwright " BATCHWRIGHT_VERSION);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.get_formatter()->label("REQUIRED", "(required)");
  program.require_subcommand(1);
  Exit status = Exit::done;
  add_commands(program, status);
  program.footer(
      "For scenario studies and clusters, `pip install '.[cluster]'` in Batchwright's folder adds:\n"
      "  cluster study|solve|pareto  Work on many processes or machines\n\n"
      "`batchwright COMMAND --help` tells more. To begin:\n"
      "  batchwright solve examples/fibre.yaml -o fibre.html\n\n"
      "Exit status: 0 done; 1 check found violations; 2 bad input or usage; 3 proven infeasible;\n"
      "4 nothing found in time.");
  if (count < 2) {
    Console::complain(program.help());
    return Exit::bad_input;
  }
  if (words[1] == kHelp) {
    const std::array asked{words[0], count > 2 && words[2] != kHelp ? words[2] : "--help", "--help"};
    return run_command_line(asked.size(), asked.data());
  }
  check_command_name(program, words[1]);
  try {
    program.parse(count, words);
  } catch (const CLI::Success& request) {
    program.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = program.get_subcommands();
    const std::string command = chosen.empty() ? "batchwright" : "batchwright " + chosen.front()->get_name();
    throw InputError(
        {Diagnostic{.key = command, .cause = error.what(), .fix = fmt::format("See `{} --help`.", command)}});
  }
  return status;
}

}  // namespace batchwright::app
