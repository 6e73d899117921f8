#include "targets/targets.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "io/text.hpp"

namespace batchwright::fuzz {
namespace {

namespace fs = std::filesystem;

/// Each is a target, and an input that it accepts.
std::vector<std::pair<std::string, std::string>> seeds() {
  const Plant plant = read_plant(kPlantFile);
  const Product& product = plant.products.front();
  Schedule schedule{.status = Status::feasible, .batches = {{.id = "a-1", .product = product.name}}};
  for (const Stage& stage : product.recipe)
    schedule.batches[0].tasks.push_back({stage.units[0].unit, 0, 0, 0, 1, 1, 1});
  std::vector<std::pair<std::string, std::string>> all{{"plant_json", to_json(plant)},
                                                       {"workbook", to_xlsx(plant)},
                                                       {"schedule", to_json(schedule)},
                                                       {"csv", to_csv(plant, schedule)},
                                                       {"b2mml", io::read_bytes("tests/b2mml/recipe.xml")},
                                                       {"b2mml", io::read_bytes("tests/b2mml/schedule.xml")},
                                                       {"benchmark", "\5 2 2\n0 3 1 4\n1 2 0 5\n"},
                                                       {"benchmark", "\3 1 2\n1 2 1 4 2 5\n"},
                                                       {"expression", "-2.5e3 * exp(-t / (x + 1)) ^ sqrt(log(t))"}};
  for (const fs::path& path : fs::directory_iterator("examples")) {
    if (path.extension() != ".yaml") continue;
    all.emplace_back(path.stem().string().ends_with("events") ? "events" : "plant", io::read_bytes(path));
  }
  return all;
}

TEST(FuzzTargets, AcceptTheirSeeds) {
  const char* corpus = std::getenv("BATCHWRIGHT_FUZZ_CORPUS");
  int number = 0;
  for (const auto& [target, bytes] : seeds()) {
    EXPECT_TRUE(feed(target, bytes)) << target << ": " << bytes.substr(0, 200);
    if (corpus == nullptr) continue;
    fs::create_directories(fs::path(corpus) / target);
    write_file(fs::path(corpus) / target / ("seed-" + std::to_string(++number)), bytes);
  }
}

TEST(FuzzTargets, ReadOrRefuseDamagedSeeds) {
  for (const auto& [target, bytes] : seeds()) {
    std::mt19937 random(1);
    EXPECT_FALSE(feed(target, "\1 ) :")) << target;
    for (int round = 0; round < 8; ++round) {
      std::string damaged = bytes;
      const std::size_t at = random() % damaged.size();
      damaged[at] = damaged[random() % damaged.size()];
      if (round % 4 == 0) damaged.resize(at);
      EXPECT_NO_THROW(feed(target, damaged)) << target << ", round " << round;
    }
  }
}

}  // namespace
}  // namespace batchwright::fuzz
