#include "batchwright/recipe.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "commands.hpp"
#include "console.hpp"
#include "outputs.hpp"
#include "watch.hpp"

namespace batchwright::app {
namespace {

/// A workbook may hold either; it is a plant if a stage is asked for.
bool holds_past_batches(const RecipeArguments& arguments) {
  std::string extension = std::filesystem::path(arguments.input).extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension == ".csv" || extension == ".tsv" || extension == ".txt" ||
         (extension == ".xlsx" && !arguments.options.stage);
}

Recipe recipe_of(const RecipeArguments& arguments, const Outputs& outputs) {
  const Console console(arguments);
  if (holds_past_batches(arguments)) {
    std::vector<Diagnostic> warnings;
    Recipe recipe = recipe_from_batches(arguments.input, arguments.options, &warnings);
    console.warn(warnings);
    return recipe;
  }
  Watch watch(arguments);
  const Plant plant = console.read_plant(arguments.input);
  RecipeOptions options = arguments.options;
  options.effort = watch.effort(options.effort, plant, outputs);
  return recipe_from_model(plant, options);
}

}  // namespace

Exit run(const RecipeArguments& arguments) {
  Outputs outputs({arguments.input});
  outputs.add(arguments.outputs, {Format::yaml, Format::csv, Format::html, Format::svg});
  const Recipe recipe = recipe_of(arguments, outputs);
  const auto render = [&](Format format) {
    if (format == Format::html) return page_html(recipe);
    if (format == Format::svg) return chart_svg(recipe);
    return format == Format::csv ? to_csv(recipe) : to_yaml(recipe);
  };
  const std::string files = arguments.outputs.empty()
                                ? "To keep this, add -o with a file name that ends in .yaml, .html, .svg or .csv.\n"
                                : outputs.write(render);
  const bool has_stage = std::ranges::count(outputs.formats(), Format::yaml) > 0;
  Console(arguments).say(summary_text(recipe) + (has_stage ? "" : "\n" + to_yaml(recipe) + "\n") + files);
  return Exit::done;
}

}  // namespace batchwright::app
