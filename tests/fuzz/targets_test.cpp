#include "targets/targets.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <string>

#include "batchwright/files.hpp"
#include "seeds.hpp"
#include "targets/bundle.hpp"
#include "targets/mutation.hpp"

namespace batchwright::fuzz {
namespace {

namespace fs = std::filesystem;

/// With BATCHWRIGHT_FUZZ_CORPUS, the seeds are more, and are written there with a folder for each target.
TEST(FuzzTargets, AcceptTheirSeeds) {
  const char* corpus = std::getenv("BATCHWRIGHT_FUZZ_CORPUS");
  int number = 0;
  for (const auto& [target, bytes] : seeds(corpus != nullptr ? 20 : 1)) {
    if (corpus != nullptr) {
      fs::create_directories(fs::path(corpus) / target);
      write_file(fs::path(corpus) / target / ("seed-" + std::to_string(++number)), bytes);
    }
    EXPECT_TRUE(feed(target, bytes)) << target << ": " << bytes.substr(0, 200);
  }
}

TEST(FuzzTargets, ReadOrRefuseDamagedSeeds) {
  Random random(1);
  std::map<bool, int> outcomes;
  for (const auto& [target, bytes] : seeds(0)) {
    EXPECT_FALSE(feed(target, "\1 ) :")) << target;
    for (int round = 0; round < 3; ++round) {
      std::string damaged = bytes;
      mutate(damaged, random);
      EXPECT_NO_THROW(++outcomes[feed(target, damaged)]) << target << ": " << damaged;
    }
  }
  EXPECT_GT(outcomes[true], 20);
  EXPECT_GT(outcomes[false], 20);
}

TEST(FuzzTargets, KeepABundleWithinItsFolder) {
  const Folder folder(parse_bundle("@@ ../a.csv\n1\n@@ /b.csv\n2"));
  EXPECT_EQ(folder.files(), (Bundle{{".._a.csv", "1"}, {"_b.csv", "2"}}));
}

}  // namespace
}  // namespace batchwright::fuzz
