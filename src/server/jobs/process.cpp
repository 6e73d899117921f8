#include "server/jobs/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <fstream>
#include <system_error>

#include "server/server.hpp"

namespace batchwright::server {
namespace {

constexpr std::chrono::milliseconds kBetweenLooks{20};
constexpr std::size_t kStatusDigits = 3;

}  // namespace

Process::Process(std::int64_t most_megabytes) : most_megabytes_(most_megabytes) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "a job could not be started");
  channel_ = Channel(Descriptor(ends[0]));
  const Descriptor theirs(ends[1]);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, theirs.number(), Channel::kWorkersNumber);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  // The library's sockets would otherwise stay open in it.
  posix_spawn_file_actions_addclosefrom_np(&actions, Channel::kWorkersNumber + 1);
  std::string name = "batchwright";
  std::string word(kWorkerWord);
  const std::array<char*, 3> words{name.data(), word.data(), nullptr};
  const int error = posix_spawn(&id_, "/proc/self/exe", &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "a job could not be started");
}

Process::~Process() { end(); }

int Process::end() {
  int status = 0;
  if (const pid_t id = std::exchange(id_, 0); id != 0) {
    ::kill(id, SIGKILL);
    ::waitpid(id, &status, 0);
  }
  return status;
}

/// What it holds, rather than what it has reserved: threads and solvers reserve far more than they use.
std::int64_t Process::megabytes() const {
  std::int64_t reserved = 0;
  std::int64_t resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", id_)) >> reserved >> resident;
  return resident * ::sysconf(_SC_PAGESIZE) / (1 << 20);
}

std::optional<Process::Frames> Process::follow(const std::function<bool()>& go_on,
                                               const std::function<void(Frame)>& show) {
  Frames frames;
  while (!frames.contains("done") && !frames.contains("refused")) {
    if (!go_on()) return std::nullopt;
    if (megabytes() > most_megabytes_) {
      throw Refusal(Code::failed, fmt::format("The job ran out of memory: it may use {} MB.", most_megabytes_),
                    "Try fewer threads, or start the server with more --job-memory.");
    }
    if (!channel_.wait(kBetweenLooks)) continue;
    std::optional<Frame> frame = channel_.receive();
    if (!frame) {
      const int status = end();
      throw Refusal(Code::failed,
                    WIFSIGNALED(status) ? fmt::format("The job was ended by signal {}.", WTERMSIG(status))
                                        : "The job ended with no result.",
                    WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL
                        ? "The system may have run out of memory: try fewer threads."
                        : "");
    }
    if (frame->kind == "progress" || frame->kind == "chart") {
      show(std::move(*frame));
    } else {
      frames[frame->kind] = std::move(frame->body);
    }
  }
  return frames;
}

std::string refusal_frame(const Response& response) { return std::to_string(response.status) + response.body; }

Response refusal_in(const std::string& frame) {
  return {std::stoi(frame.substr(0, kStatusDigits)), frame.substr(kStatusDigits)};
}

}  // namespace batchwright::server
