#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>

#include "commands.hpp"
#include "console.hpp"

int main(int count, char** words) {
  using batchwright::app::Exit;
  Exit status = Exit::internal_fault;
  batchwright::app::Console::mute_solvers();
  try {
    status = batchwright::app::run_command_line(count, words);
  } catch (const batchwright::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    status = Exit::bad_input;
  } catch (const std::bad_alloc&) {
    std::fputs("batchwright ran out of memory. Try fewer --threads, or --engine search.\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "batchwright failed: %s\n", error.what());
  }
  // A solver that is slow to stop would be waited for by a static destructor, past the time limit.
  std::fflush(nullptr);
  std::_Exit(static_cast<int>(status));
}
