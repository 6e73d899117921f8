#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "batchwright/files.hpp"
#include "io/notation.hpp"
#include "io/text.hpp"
#include "plant/spelling.hpp"

namespace batchwright {
namespace {

using namespace io;

constexpr int kMostJobs = 200'000;
constexpr int kMostMachines = 10'000;
constexpr int kMostChoices = 5'000'000;
constexpr double kLongestTime = 1e9;

/// The numbers of a file, one after another. `#` begins a comment. The first fault ends the reading, since every later
/// number depends on the count so far.
class Numbers {
 public:
  Numbers(std::string text, std::string file_name) : text_(std::move(text)), file_name_(std::move(file_name)) {}

  /// What the numbers that follow belong to, for messages.
  void enter(std::string part) { part_ = std::move(part); }

  double time(std::string_view what) {
    const double value = next(what);
    if (!(value >= 0 && value <= kLongestTime)) refuse_word(fmt::format("{} from 0 to {}", what, kLongestTime));
    return value;
  }

  int whole(std::string_view what, int least, int most) {
    const double value = next(what);
    if (value != std::trunc(value) || value < least || value > most) {
      refuse_word(least == most ? fmt::format("{} {}", what, least)
                                : fmt::format("{} from {} to {}", what, least, most));
    }
    return static_cast<int>(value);
  }

  [[nodiscard]] bool line_has_more() const {
    const std::size_t found = text_.find_first_not_of(" \t", at_);
    return found != std::string::npos && text_[found] != '\n' && text_[found] != '#';
  }

  void expect_end() {
    part_.clear();
    if (advance()) refuse_word("the end of the file");
  }

  [[noreturn]] void refuse(std::string cause) const {
    throw InputError({{file_name_, line_at(text_, at_), part_, std::move(cause),
                       "Is the file whole, and is this the right layout for it?"}});
  }

 private:
  /// False, staying at the last word, if there is no other.
  bool advance() {
    constexpr std::string_view kBlank = " \t\n\f\v";
    std::size_t begin = text_.find_first_not_of(kBlank, at_);
    while (begin != std::string::npos && text_[begin] == '#')
      begin = text_.find_first_not_of(kBlank, text_.find('\n', begin));
    if (begin == std::string::npos) return false;
    at_ = std::min(text_.find_first_of(kBlank, begin), text_.size());
    word_ = std::string_view(text_).substr(begin, at_ - begin);
    return true;
  }

  double next(std::string_view what) {
    if (!advance()) refuse(fmt::format("expected {}, but the file ends", what));
    const auto value = parse_number(word_);
    if (!value) refuse_word(what);
    return *value;
  }

  [[noreturn]] void refuse_word(std::string_view wanted) const {
    refuse(fmt::format("expected {}, but found {}", wanted, in_quotes(word_)));
  }

  std::string text_;
  std::string file_name_;
  std::size_t at_ = 0;
  std::string_view word_;
  std::string part_;
};

/// `index` counts from 0.
std::string machine_name(int index) { return fmt::format("M{}", index + 1); }

void add_machines(Plant& plant, int count) {
  for (int i = 0; i < count; ++i) plant.units.push_back({{machine_name(static_cast<int>(plant.units.size()))}});
}

/// Jobs are added as their numbers are read, so a header that promises millions costs nothing.
template <class ReadRecipe>
void read_jobs(Numbers& numbers, Plant& plant, int jobs, ReadRecipe read_recipe) {
  for (int job = 1; job <= jobs; ++job) {
    numbers.enter(fmt::format("job {}", job));
    Product product{.name = fmt::format("J{}", job), .batches = BatchRange{1, 1}};
    read_recipe(product.recipe);
    plant.products.push_back(std::move(product));
  }
}

void read_routes(Numbers& numbers, Plant& plant, int jobs, int machines, bool in_line) {
  add_machines(plant, machines);
  read_jobs(numbers, plant, jobs, [&](std::vector<Stage>& recipe) {
    for (int stage = 0; stage < machines; ++stage) {
      const int machine =
          in_line ? numbers.whole("machine", stage, stage) : numbers.whole("a machine", 0, machines - 1);
      recipe.push_back({.units = {{machine_name(machine), numbers.time("a duration")}}});
    }
  });
}

void read_flexible_routes(Numbers& numbers, Plant& plant, int jobs, int machines) {
  if (numbers.line_has_more()) numbers.time("the mean flexibility");
  add_machines(plant, machines);
  read_jobs(numbers, plant, jobs, [&](std::vector<Stage>& recipe) {
    for (int stages = numbers.whole("a count of operations", 1, kMostMachines); stages > 0; --stages) {
      std::vector<UnitTime>& units = recipe.emplace_back().units;
      for (int choices = numbers.whole("a count of machines", 1, kMostMachines); choices > 0; --choices) {
        const UnitTime choice{machine_name(numbers.whole("a machine", 1, machines) - 1), numbers.time("a duration")};
        // If an operation lists a machine twice, no schedule gains by the slower time.
        const auto same = std::ranges::find(units, choice.unit, &UnitTime::unit);
        if (same == units.end()) {
          units.push_back(choice);
        } else {
          same->time = std::min(same->time, choice.time);
        }
      }
    }
  });
}

/// `widths` has the count of like machines at each stage.
void read_stage_times(Numbers& numbers, Plant& plant, int jobs, const std::vector<int>& widths) {
  for (const int width : widths) add_machines(plant, width);
  if (std::ssize(plant.units) * jobs > kMostChoices) {
    numbers.refuse(fmt::format("{} jobs on {} machines are too many", jobs, plant.units.size()));
  }
  read_jobs(numbers, plant, jobs, [&](std::vector<Stage>& recipe) {
    auto unit = plant.units.begin();
    for (const int width : widths) {
      const double time = numbers.time("a duration");
      recipe.emplace_back();
      for (int i = 0; i < width; ++i) recipe.back().units.push_back({(unit++)->name, time});
    }
  });
}

std::vector<int> read_widths(Numbers& numbers, int stages) {
  std::vector<int> widths(stages);
  for (int& width : widths) width = numbers.whole("a stage's count of machines", 1, kMostMachines / stages);
  return widths;
}

void read_setups(Numbers& numbers, Plant& plant) {
  for (const Unit& unit : plant.units) {
    PairMatrix times;
    for (const Product& from : plant.products) {
      numbers.enter(fmt::format("setups on {} after {}", unit.name, from.name));
      for (const Product& to : plant.products) {
        const double time = numbers.time("a setup time");
        if (&from != &to) times[from.name][to.name] = time;
      }
    }
    plant.changeovers.push_back({.units = std::vector{unit.name}, .time = std::move(times)});
  }
}

}  // namespace

Plant parse_benchmark(std::string_view text, Layout layout, const std::string& file_name) {
  Numbers numbers(decode_text(text, file_name), file_name);
  Plant plant{.name = std::filesystem::path(file_name).stem().string()};
  const int jobs = numbers.whole("a count of jobs", 1, kMostJobs);
  const int size =
      numbers.whole(layout == Layout::hybrid_flowshop ? "a count of stages" : "a count of machines", 1, kMostMachines);
  switch (layout) {
    case Layout::jobshop:
    case Layout::flowshop:
      read_routes(numbers, plant, jobs, size, layout == Layout::flowshop);
      break;
    case Layout::flowshop_sdst:
      read_stage_times(numbers, plant, jobs, std::vector(size, 1));
      read_setups(numbers, plant);
      plant.same_sequence = true;
      break;
    case Layout::fjsp:
      read_flexible_routes(numbers, plant, jobs, size);
      break;
    case Layout::hybrid_flowshop:
      read_stage_times(numbers, plant, jobs, read_widths(numbers, size));
      break;
  }
  numbers.expect_end();
  return plant;
}

Plant read_benchmark(const std::filesystem::path& path, Layout layout) {
  return parse_benchmark(read_bytes(path), layout, path.string());
}

}  // namespace batchwright
