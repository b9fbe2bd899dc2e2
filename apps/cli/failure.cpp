#include "cli/failure.h"

#include <algorithm>
#include <csignal>
#include <iostream>

#include <malloc.h>

#include "io/errors.h"
#include "io/system/process.h"

namespace orisco::cli {

std::optional<Failure> failure_of(const std::function<void()>& body) {
  const auto fail = [](int code, std::string line) {
    std::ranges::replace(line, '\n', ' ');
    return Failure(code, line);
  };
  try {
    body();
    return std::nullopt;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::invalid_argument& error) {
    return fail(2, error.what());
  } catch (const io::InputError& error) {
    return fail(3, error.what());
  } catch (const io::OutputError& error) {
    return fail(4, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory; set --memory to what is free");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

int guarded(const std::function<void()>& body) {
  // Large blocks go back to the system when they are freed, which keeps the peak within --memory.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  // Small ones are freed and taken again all the time, and their pages would fault each time.
  mallopt(M_TRIM_THRESHOLD, 4 << 20);
  std::signal(SIGXFSZ, SIG_IGN);  // A quota then fails a write, and does not kill.
  std::signal(SIGPIPE, SIG_IGN);  // Nor does a reader of the messages that has gone.
  io::occupy_standard_streams();
  const std::optional<Failure> failure = failure_of(body);
  if (failure) {
    std::cerr << "orisco: " << failure->what() << '\n';
  }
  return failure ? failure->code() : 0;
}

}  // namespace orisco::cli
