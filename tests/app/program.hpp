#pragma once

#include <gtest/gtest.h>
#include <sys/types.h>

#include <filesystem>
#include <string>

namespace batchwright {

struct Outcome {
  int status = 0;  ///< The exit status, or minus the signal that killed the program.
  std::string out;
  std::string err;
};

/// Runs the real program, in a folder of the test's own.
class Program : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  void put(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string get(const std::string& name) const;

  /// The words of `line` are split at spaces; there is no shell. Standard error goes to `terminal`, if there is one.
  void start(const std::string& line, const char* terminal = nullptr);
  void send(int signal) const;
  [[nodiscard]] bool has_ended() const;
  Outcome finish();
  Outcome run(const std::string& line);

 private:
  std::filesystem::path folder_;
  pid_t child_ = 0;
};

}  // namespace batchwright
