#include "flags.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include "options.hpp"

namespace batchwright::app {
namespace {

constexpr std::int64_t kAnyCount = std::numeric_limits<std::int64_t>::max();

/// Lists one command's flags, by their kinds.
struct Command {
  using Read = decltype(Flag::read);

  Flag& option(const std::string& name, const std::string& type, const std::string& help, const Read& read) {
    return flags.emplace_back(Flag{name, type, help, read});
  }

  Flag& repeatable(const std::string& name, const std::string& type, const std::string& help, const Read& read) {
    return flags.emplace_back(
        Flag{.name = name, .type = type, .help = help + " (may be repeated)", .read = read, .repeatable = true});
  }

  void file(const std::string& name, std::string& path, const std::string& help) {
    Flag& flag =
        option(name, name.starts_with('-') ? "FILE" : "", help, [&path](const std::string& text) { path = text; });
    flag.required = true;
  }

  void several_files(const std::string& name, std::vector<std::string>& paths, const std::string& help) {
    Flag& flag = option(name, "", help, [&paths](const std::string& path) { paths.push_back(path); });
    flag.required = flag.several = true;
  }

  template <class Target, class Meaning = Target>
  Flag& choice(const std::string& name, Target& target, const std::string& help,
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

  Flag& files(const std::string& name, std::vector<std::string>& paths, const std::string& help) {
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

  std::vector<Flag> flags;
};

constexpr auto kPlantHelp = "The plant: YAML, JSON, an .xlsx workbook, or a folder of CSV files";
constexpr auto kSetPointsHelp = "Write each batch's operating conditions and controls as .csv";
constexpr auto kPolicies = "unlimited (default), none, zero_wait or tanks";
constexpr auto kScheduleHelp = "Write .json, .csv, .xlsx, .html, .svg, or .xml for B2MML";
constexpr auto kResultHelp = "Write .json, .csv, .xlsx, .html or .svg";
constexpr auto kWrittenPlantHelp = "Write the plant as .yaml, .json or .xlsx, or as CSV files in FOLDER/";

}  // namespace

std::vector<Flag> flags_of(SolveArguments& arguments) {
  Command command;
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
  return command.flags;
}

std::vector<Flag> flags_of(CheckArguments& arguments) {
  Command command;
  command.file("PLANT", arguments.input, kPlantHelp);
  command.file("SCHEDULE", arguments.schedule, "The schedule: JSON from any program, or a plan as .xlsx or .csv");
  return command.flags;
}

std::vector<Flag> flags_of(RescheduleArguments& arguments) {
  Command command;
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
  return command.flags;
}

std::vector<Flag> flags_of(ParetoArguments& arguments) {
  Command command;
  ParetoOptions& options = arguments.options;
  command.file("PLANT", arguments.input, kPlantHelp);
  command
      .option("--objectives", "A,B[,C]", "Two or three objectives or impact categories",
              [&options](const std::string& text) { options.objectives = list_option(text); })
      .required = true;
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
  return command.flags;
}

std::vector<Flag> flags_of(RecipeArguments& arguments) {
  Command command;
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
  return command.flags;
}

std::vector<Flag> flags_of(ImportArguments& arguments) {
  Command command;
  command.several_files("FILE", arguments.inputs, "The benchmark instance, or one or more B2MML and BatchML files");
  command
      .choice("--from", arguments.layout, "jobshop, flowshop, flowshop-sdst, fjsp, hybrid-flowshop or b2mml",
              {{"jobshop", Layout::jobshop},
               {"flowshop", Layout::flowshop},
               {"flowshop-sdst", Layout::flowshop_sdst},
               {"fjsp", Layout::fjsp},
               {"hybrid-flowshop", Layout::hybrid_flowshop},
               {"b2mml", std::nullopt}})
      .required = true;
  command.files("-o,--output", arguments.outputs, kWrittenPlantHelp).required = true;
  command.option("--storage", "POLICY", kPolicies, [&arguments](const std::string& text) {
    arguments.storage = parse_storage(text);
    if (!arguments.storage) refuse_option("--storage", kPolicies, text);
  });
  command.choice("--sequence", arguments.same_sequence, "free (default, but for flowshop-sdst) or same",
                 {{"free", false}, {"same", true}});
  command.choice("--swaps", arguments.swaps_allowed, "forbidden (default) or allowed",
                 {{"forbidden", false}, {"allowed", true}});
  return command.flags;
}

std::vector<Flag> flags_of(ConvertArguments& arguments) {
  Command command;
  command.file("PLANT", arguments.input, kPlantHelp);
  command.files("-o,--output", arguments.outputs, kWrittenPlantHelp).required = true;
  return command.flags;
}

std::vector<Flag> flags_of(InitArguments& arguments) {
  Command command;
  command.files("FILE,-o,--output", arguments.outputs, "Write it as .yaml or .xlsx; default plant.yaml");
  return command.flags;
}

std::vector<Flag> flags_of(ExportArguments& arguments) {
  Command command;
  command.file("PLANT", arguments.input, kPlantHelp);
  command.files("-o,--output", arguments.outputs, "Write the model as .lp or .mps").required = true;
  command.choice("--formulation", arguments.options.formulation,
                 "general-precedence (default, if it fits the plant) or immediate-precedence",
                 {{"general-precedence", Formulation::general_precedence},
                  {"immediate-precedence", Formulation::immediate_precedence}});
  command.objective(arguments.options.objective);
  return command.flags;
}

std::vector<Flag> flags_of(ServeArguments& arguments) {
  Command command;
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
  return command.flags;
}

}  // namespace batchwright::app
