// The parts of the server that need no socket.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>

#include "batchwright/files.hpp"
#include "io/reading.hpp"
#include "server/built_in.hpp"
#include "server/guard.hpp"
#include "server/plant_text.hpp"
#include "server/routes.hpp"

namespace batchwright::server {
namespace {

using testing::HasSubstr;

TEST(Routes, AreThoseOfTheOpenApiFile) {
  io::Reading reading(built_in("schemas/openapi.yaml").value(), "", "an API");
  std::vector<std::string> described;
  for (const io::Node& path : reading.top().node().child("paths")->children) {
    for (const io::Node& operation : path.children) {
      std::string method(operation.key);
      std::ranges::transform(method, method.begin(), [](char c) { return std::toupper(c); });
      if (method != "PARAMETERS") described.push_back(method + " " + std::string(path.key));
    }
  }
  EXPECT_THAT(route_names(), testing::UnorderedElementsAreArray(described));
}

TEST(Guard, KnowsLoopbackByItsSpelling) {
  for (const char* host : {"127.0.0.1", "127.8.9.1", "::1", "localhost", "LocalHost"})
    EXPECT_TRUE(is_loopback(host)) << host;
  for (const char* host : {"", "0.0.0.0", "::", "192.0.2.7", "127.0.0.1.example", "localhost.example", "128.0.0.1"})
    EXPECT_FALSE(is_loopback(host)) << host;
}

TEST(Guard, HasATokenOnAnyOtherAddress) {
  EXPECT_EQ(token_for("127.0.0.1", ""), "");
  EXPECT_EQ(token_for("0.0.0.0", "").size(), 32U);
  EXPECT_NE(token_for("192.0.2.7", ""), token_for("192.0.2.7", ""));
  EXPECT_EQ(token_for("0.0.0.0", "sixteen-letters-"), "sixteen-letters-");
  EXPECT_THROW(token_for("0.0.0.0", "short"), InputError);
  EXPECT_THROW(token_for("0.0.0.0", "sixteen letters; and more"), InputError);
}

TEST(Guard, AdmitsOnlyTheTokenThere) {
  const std::string token = "sixteen-letters-";
  const auto status = [](const std::string& own, std::map<std::string, std::string> headers) {
    headers.emplace("host", "plant.example:80");
    try {
      return Guard("0.0.0.0", 80, own)
          .admit({.path = "/api/workspace", .headers = headers})
          .value_or(Response{})
          .status;
    } catch (const Refusal& refusal) {
      return response_to(refusal).status;
    }
  };
  EXPECT_EQ(status(token, {{"authorization", "Bearer " + token}}), 200);
  EXPECT_EQ(status(token, {{"cookie", "a=b; batchwright-80=" + token + "; c=d"}}), 200);
  EXPECT_EQ(status(token, {}), 401);
  EXPECT_EQ(status(token, {{"host", "localhost"}}), 401);
  EXPECT_EQ(status(token, {{"authorization", "Bearer sixteen-letters_"}}), 401);
  EXPECT_EQ(status(token, {{"authorization", "Bearer sixteen"}}), 401);
  EXPECT_EQ(status("", {{"authorization", "Bearer "}}), 401);
  EXPECT_EQ(status(token, {{"authorization", "Bearer " + token}, {"origin", "http://other.example"}}), 403);
}

constexpr std::string_view kHead = R"(# The plant.
start: 2026-03-02 06:00
units:
    U1: {}   # The old one.
    U2: {}
products:
    A: {recipe: [{units: {U1: 20 min, U2: 1}}]}

orders:
)";

State state_of(std::string text) { return {.file = Part(PlantFile(std::move(text)))}; }

TEST(PlantText, AnEditOfOrdersTouchesOnlyTheirLines) {
  State state = state_of(std::string(kHead) + R"(# Monday
- {id: "O#1", product: A,   due: 2026-03-02 14:00}  # Promised.
- id: O2  # Ask first.
  product: A
# Tuesday
- {id: O3, product: A}  # Large.
# The end.
)");
  std::vector<OrderRow> rows = order_rows(*state.file).value();
  EXPECT_EQ(rows[0].at("due"), "2026-03-02 14:00");
  rows[2]["due"] = "2026-03-03 10:00";
  rows.erase(rows.begin() + 1);
  rows.push_back({{"id", "a: b"}, {"product", "A"}, {"weight", ""}});
  rewrite_orders(state, rows);
  EXPECT_EQ(state.file->text, std::string(kHead) + R"(# Monday
- {id: "O#1", product: A,   due: 2026-03-02 14:00}  # Promised.
# Ask first.
# Tuesday
- {id: O3, product: A, due: 2026-03-03 10:00}  # Large.
- {id: "a: b", product: A}
# The end.
)");
  EXPECT_FALSE(state.remarks.rewritten);
}

TEST(PlantText, PinsAndDowntimeGoInPlace) {
  const std::string text = std::string(kHead) + "- {id: O1, product: A, due: 2026-03-02 14:00}\n";
  State state = state_of(text);
  const Plant original = *state.file->plant;
  Plant plant = original;
  plant.pins.push_back({"O1-1", 1, "U2", 3});
  rewrite(state, plant);
  EXPECT_EQ(state.file->text, text + "pins:\n  - {batch: O1-1, stage: 1, unit: U2, start: 3}\n");
  rewrite(state, original);
  EXPECT_EQ(state.file->text, text);
  plant.units[0].downtime.push_back({1, 2});
  rewrite(state, plant);
  EXPECT_EQ(state.file->plant, plant);
  for (const char* kept : {"# The old one.", "20 min", "2026-03-02 14:00"})
    EXPECT_THAT(state.file->text, HasSubstr(kept));
}

TEST(PlantText, SaysSoWhenItMustBeWrittenAnew) {
  State state = state_of("{units: [U], products: {A: {batches: 1, recipe: [{units: {U: 1}}]}}}  # On one line.");
  Plant plant = *state.file->plant;
  plant.pins.push_back({"A-1", 1, "U", 3});
  rewrite(state, plant);
  EXPECT_EQ(state.file->plant, plant);
  EXPECT_TRUE(state.remarks.rewritten);
}

TEST(PlantText, EveryExampleTakesABreakdownAndKeepsItsComments) {
  for (const BuiltInFile& file : built_in_files()) {
    if (!file.name.starts_with("examples/")) continue;
    State state = state_of(std::string(file.bytes));
    Plant plant = state.file->plant.value();
    plant.units.back().downtime.push_back({1, 2});
    rewrite(state, plant);
    EXPECT_EQ(state.file->plant, plant) << file.name;
    EXPECT_EQ(std::ranges::count(state.file->text, '#'), std::ranges::count(file.bytes, '#')) << file.name;
  }
}

}  // namespace
}  // namespace batchwright::server
