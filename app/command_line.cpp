// The only file that sees CLI11, which is slow to compile.

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <limits>
#include <memory>

#include "batchwright/tables.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "options.hpp"

namespace batchwright::app {
namespace {

constexpr std::string_view kHelp = "help";
constexpr std::int64_t kAnyCount = std::numeric_limits<std::int64_t>::max();

/// One command's options. Values are taken as text and read by options.hpp, so that all messages are alike.
class Command {
 public:
  using Read = std::function<void(const std::string& text)>;

  explicit Command(CLI::App& app) : app_(&app) {}

  void file(const std::string& name, std::string& path, const std::string& help) {
    app_->add_option(name, path, help)->required()->type_name(name.starts_with('-') ? "FILE" : "");
  }

  void several_files(const std::string& name, std::vector<std::string>& paths, const std::string& help) {
    app_->add_option(name, paths, help)->required()->type_name("");
  }

  CLI::Option* option(const std::string& name, const std::string& type, const std::string& help, const Read& read) {
    return app_
        ->add_option(name, CLI::callback_t([read](const CLI::results_t& texts) {
                       for (const std::string& text : texts) read(text);
                       return true;
                     }),
                     help)
        ->type_name(type);
  }

  CLI::Option* repeatable(const std::string& name, const std::string& type, const std::string& help, const Read& read) {
    return option(name, type, help + " (may be repeated)", read)->take_all();
  }

  template <class Target, class Meaning = Target>
  CLI::Option* choice(const std::string& name, Target& target, const std::string& help,
                      const std::vector<std::pair<std::string, Meaning>>& meanings) {
    std::vector<std::string> words(meanings.size());
    std::ranges::transform(meanings, words.begin(), [](const auto& meaning) { return meaning.first; });
    return option(name, "NAME", help,
                  [=, &target](const std::string& text) { target = meanings[word_option(name, text, words)].second; });
  }

  template <class Target>
  void amount(const std::string& name, const std::string& type, Target& target, const std::string& help) {
    option(name, type, help, [=, &target](const std::string& text) { target = amount_option(name, text); });
  }

  template <class Target>
  void count(const std::string& name, Target& target, std::int64_t least, std::int64_t most, const std::string& help) {
    option(name, "N", help, [=, &target](const std::string& text) { target = count_option(name, text, least, most); });
  }

  CLI::Option* files(const std::string& name, std::vector<std::string>& paths, const std::string& help) {
    return repeatable(name, "FILE", help, [&paths](const std::string& path) { paths.push_back(path); });
  }

  void objective(std::optional<std::string>& name) {
    option("--objective", "NAME",
           "Instead of the plant's: makespan, tardiness, earliness, cost, profit, impact,\n"
           "profitability, productivity, relative_impact, or an impact category",
           [&name](const std::string& text) { name = text; });
  }

  void limits(std::vector<MetricLimit>& limits) {
    repeatable("--limit", "LIMIT", "Such as 'impact<=50' or 'profit>=9000'",
               [&limits](const std::string& text) { limits.push_back(limit_option("--limit", text)); });
  }

  void effort(Effort& effort) {
    amount("--time-limit", "SECONDS", effort.time_limit,
           "Wall time for the whole command; without a limit it stops by itself");
    count("--work-limit", effort.work_limit, 1, kAnyCount,
          "Search steps: the same seed and threads then give the same result");
    count("--threads", effort.threads, 0, 1024, "Default: one for each core");
    count("--seed", effort.seed, 0, kAnyCount, "For the random choices; default 0");
  }

 private:
  CLI::App* app_;
};

constexpr auto kPlantHelp = "The plant: YAML, JSON, an .xlsx workbook, or a folder of CSV files";
constexpr auto kSetPointsHelp = "Write each batch's operating conditions and controls as .csv";
constexpr auto kPolicies = "unlimited (default), none, zero_wait or tanks";
constexpr auto kScheduleHelp = "Write .json, .csv, .xlsx, .html, .svg, or .xml for B2MML";
constexpr auto kResultHelp = "Write .json, .csv, .xlsx, .html or .svg";
constexpr auto kWrittenPlantHelp = "Write the plant as .yaml, .json or .xlsx, or as CSV files in FOLDER/";

void define(Command& command, SolveArguments& arguments) {
  command.file("PLANT", arguments.input, kPlantHelp);
  command.files("-o,--output", arguments.outputs, kScheduleHelp);
  command.files("--set-points", arguments.set_points, kSetPointsHelp);
  command.objective(arguments.options.objective);
  command.limits(arguments.options.limits);
  command.effort(arguments.options.effort);
  command.option("--start-from", "FILE", "A schedule to improve on; the result is never worse",
                 [&arguments](const std::string& path) { arguments.start_from = path; });
  command.choice(
      "--engine", arguments.options.engine,
      "auto (default), search, cpsat, immediate-precedence or general-precedence; for a network, grid or events",
      {{"auto", Engine::automatic},
       {"search", Engine::search},
       {"cpsat", Engine::cpsat},
       {"immediate-precedence", Engine::immediate_precedence},
       {"general-precedence", Engine::general_precedence},
       {"grid", Engine::grid},
       {"events", Engine::events}});
}

void define(Command& command, CheckArguments& arguments) {
  command.file("PLANT", arguments.input, kPlantHelp);
  command.file("SCHEDULE", arguments.schedule, "The schedule: JSON from any program, or a plan as .xlsx or .csv");
}

void define(Command& command, RescheduleArguments& arguments) {
  command.file("PLANT", arguments.input, kPlantHelp);
  command.file("SCHEDULE", arguments.schedule, "The schedule that is running: .json, .xlsx or .csv");
  command.file("--events", arguments.events, "What has happened, and the time now");
  command.files("-o,--output", arguments.outputs, kScheduleHelp);
  command.files("--set-points", arguments.set_points, kSetPointsHelp);
  command.files("--updated-plant", arguments.updated_plants, "Write the plant with the events and its progress");
  command.objective(arguments.options.objective);
  ChangePrices& prices = arguments.options.prices;
  command.amount("--price-moved-start", "X", prices.moved_start, "For each task that starts at another time");
  command.amount("--price-moved-time", "X", prices.moved_time, "For each time unit that a start moves");
  command.amount("--price-changed-unit", "X", prices.changed_unit, "For each task that runs on another unit");
  command.amount("--price-changed-order", "X", prices.changed_order,
                 "For each task that overtakes another on its unit");
  command.effort(arguments.options.effort);
}

void define(Command& command, ParetoArguments& arguments) {
  ParetoOptions& options = arguments.options;
  command.file("PLANT", arguments.input, kPlantHelp);
  command
      .option("--objectives", "A,B[,C]", "Two or three objectives or impact categories",
              [&options](const std::string& text) { options.objectives = list_option(text); })
      ->required();
  command.files("-o,--output", arguments.outputs, kResultHelp);
  command.choice("--method", options.method, "auto (default), exact, normal-constraint or genetic",
                 {{"auto", FrontMethod::automatic},
                  {"exact", FrontMethod::exact},
                  {"normal-constraint", FrontMethod::normal_constraint},
                  {"genetic", FrontMethod::genetic}});
  command.count("--points", options.most_points, 1, std::numeric_limits<int>::max(),
                "Keep only so many points, well spread");
  command.limits(options.limits);
  command.effort(options.effort);
}

void define(Command& command, RecipeArguments& arguments) {
  RecipeOptions& options = arguments.options;
  const auto name = [&](const char* option, const char* type, std::optional<std::string>& target, const char* help) {
    command.option(option, type, help, [&target](const std::string& text) { target = text; });
  };
  command.file("SOURCE", arguments.input, "A plant with a dynamic stage, or a table of past batches");
  command.files("-o,--output", arguments.outputs,
                "Write the stage as .yaml, the points as .csv, or plots as .html or .svg");
  name("--product", "NAME", options.product, "Needed where there are several");
  name("--objective", "NAME", options.objective, "profit (default for a model), cost (default for a table) or impact");
  command.choice(
      "--fit", options.fit, "linear, quadratic or piecewise; default: the simplest within 1%",
      {{"linear", FitShape::linear}, {"quadratic", FitShape::quadratic}, {"piecewise", FitShape::piecewise}});
  command.count("--pieces", options.pieces, 1, 1000, "The most that the piecewise fit has; default 8");
  name("--stage", "STAGE", options.stage, "Of a plant: its name, or its number from 1");
  command.count("--points", options.points, 2, 1000, "Of a plant: how many times to try; default 17");
  name("--unit", "NAME", options.unit, "Of a table: the unit to take the batches of, or to name in the stage");
  command.choice("--time-unit", options.time_unit, "Of a table: h (default), min or d, as in the plant",
                 {{"h", TimeUnit::hours}, {"min", TimeUnit::minutes}, {"d", TimeUnit::days}});
  command.effort(options.effort);
}

void define(Command& command, ImportArguments& arguments) {
  command.several_files("FILE", arguments.inputs, "The benchmark instance, or one or more B2MML and BatchML files");
  command
      .choice("--from", arguments.layout, "jobshop, flowshop, flowshop-sdst, fjsp, hybrid-flowshop or b2mml",
              {{"jobshop", Layout::jobshop},
               {"flowshop", Layout::flowshop},
               {"flowshop-sdst", Layout::flowshop_sdst},
               {"fjsp", Layout::fjsp},
               {"hybrid-flowshop", Layout::hybrid_flowshop},
               {"b2mml", std::nullopt}})
      ->required();
  command.files("-o,--output", arguments.outputs, kWrittenPlantHelp)->required();
  command.option("--storage", "POLICY", kPolicies, [&arguments](const std::string& text) {
    arguments.storage = parse_storage(text);
    if (!arguments.storage) refuse_option("--storage", kPolicies, text);
  });
  command.choice("--sequence", arguments.same_sequence, "free (default, but for flowshop-sdst) or same",
                 {{"free", false}, {"same", true}});
  command.choice("--swaps", arguments.swaps_allowed, "forbidden (default) or allowed",
                 {{"forbidden", false}, {"allowed", true}});
}

void define(Command& command, ConvertArguments& arguments) {
  command.file("PLANT", arguments.input, kPlantHelp);
  command.files("-o,--output", arguments.outputs, kWrittenPlantHelp)->required();
}

void define(Command& command, InitArguments& arguments) {
  command.files("FILE,-o,--output", arguments.outputs, "Write it as .yaml or .xlsx; default plant.yaml");
}

void define(Command& command, ExportArguments& arguments) {
  command.file("PLANT", arguments.input, kPlantHelp);
  command.files("-o,--output", arguments.outputs, "Write the model as .lp or .mps")->required();
  command.choice("--formulation", arguments.options.formulation,
                 "general-precedence (default, if it fits the plant) or immediate-precedence",
                 {{"general-precedence", Formulation::general_precedence},
                  {"immediate-precedence", Formulation::immediate_precedence}});
  command.objective(arguments.options.objective);
}

void define(Command& command, ServeArguments& arguments) {
  server::Options& options = arguments.options;
  const auto text = [&](const char* option, const char* type, auto& target, const char* help) {
    command.option(option, type, help, [option, &target](const std::string& given) {
      if (given.empty()) refuse_option(option, "some text", given);
      target = given;
    });
  };
  text("PLANT", "", options.plant, "A plant to open. The file is written only when you save");
  command.count("--port", options.port, 0, 65535, "Default 8750; 0 takes any that is free");
  text("--folder", "FOLDER", options.folder, "Where the work is kept; default batchwright-board");
  text("--host", "ADDRESS", options.host, "Default 127.0.0.1, for this computer alone. Any other needs a token");
  text("--token", "TEXT", options.token, "Default: BATCHWRIGHT_TOKEN, or a random one if one is needed");
  command.count("--job-memory", options.job_megabytes, 1, std::numeric_limits<int>::max(),
                "The megabytes that one job may use; default: half of the machine's");
}

template <class Arguments>
void add_command(CLI::App& program, Exit& status, const std::string& name, const std::string& purpose,
                 const std::string& footer) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App* app = program.add_subcommand(name, purpose);
  Command command(*app);
  define(command, *arguments);
  if (const CLI::Option* plant = app->get_option_no_throw("PLANT"); plant != nullptr && plant->get_required()) {
    command.option("--orders", "FILE", "A CSV file or a workbook with orders, in place of the plant's",
                   [arguments](const std::string& path) {
                     if (path.empty()) refuse_option("--orders", "the name of a file", path);
                     arguments->orders = path;
                   });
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
