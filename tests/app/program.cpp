#include "program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

#include "batchwright/files.hpp"
#include "io/text.hpp"

namespace batchwright {

void Program::SetUp() {
  std::string pattern = testing::TempDir() + "batchwright-XXXXXX";
  ASSERT_NE(mkdtemp(pattern.data()), nullptr);
  folder_ = pattern;
}

void Program::TearDown() {
  if (child_ != 0) {
    send(SIGKILL);
    finish();
  }
  std::filesystem::remove_all(folder_);
}

void Program::put(const std::string& name, const std::string& text) const { write_file(path(name), text); }

std::string Program::get(const std::string& name) const { return io::read_bytes(path(name)); }

void Program::start(const std::string& line, const char* terminal) {
  std::istringstream stream(line);
  std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
  words.insert(words.begin(), BATCHWRIGHT_PROGRAM);
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();

  put("stdout", "");
  put("stderr", "");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder_.c_str());
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "stdout", O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, terminal != nullptr ? terminal : "stderr",
                                   O_WRONLY | O_NOCTTY, 0);
  const int error = posix_spawn(&child_, BATCHWRIGHT_PROGRAM, &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), BATCHWRIGHT_PROGRAM);
}

void Program::send(int signal) const {
  if (child_ > 0) kill(child_, signal);
}

bool Program::has_ended() const {
  siginfo_t change{};
  return waitid(P_PID, child_, &change, WEXITED | WNOHANG | WNOWAIT) != 0 || change.si_pid != 0;
}

Outcome Program::finish() {
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return {WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status), get("stdout"), get("stderr")};
}

Outcome Program::run(const std::string& line) {
  start(line);
  return finish();
}

}  // namespace batchwright
