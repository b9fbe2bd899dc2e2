#include "cli/console.h"

#include <algorithm>
#include <iomanip>
#include <iostream>

#include <unistd.h>

#include "orisco/numeric/require.h"

namespace orisco::cli {
namespace {

std::string time_left(double seconds) {
  if (seconds < 100) {
    return text(std::ceil(seconds), " s");
  }
  return seconds < 6000 ? text(std::round(seconds / 60), " min")
                        : text(std::round(seconds / 3600), " h");
}

}  // namespace

Terminal::Terminal(bool quiet) : quiet_(quiet), draws_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}

void Terminal::say(const std::string& line) {
  if (!quiet_) {
    clear_bar();
    std::cout << line << std::endl;
  }
}

void Terminal::warn(const std::string& line) {
  clear_bar();
  std::cerr << "orisco: warning: " << line << '\n';
}

void Terminal::progress(double share) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  if (share <= 0) {
    start_ = now;
  }
  if (!draws_bar_ || now - last_drawn_ < 100ms) {
    return;
  }
  constexpr int width = 30;
  const auto done = static_cast<std::size_t>(share * width);
  std::cerr << "\r[" << std::string(done, '#') << std::string(width - done, '.') << "] "
            << std::setw(3) << static_cast<int>(100 * share) << '%';
  if (share > 0.01) {
    const double elapsed = std::chrono::duration<double>(now - start_).count();
    std::cerr << "  " << time_left(elapsed * (1 - share) / share) << " left";
  }
  std::cerr << "\033[K";
  last_drawn_ = now;
  bar_is_shown_ = true;
}

void Terminal::chose(const NamedValues& options) {
  say("using " + as_command_line(options));
}

void Terminal::found(const NamedValues& figures) {
  say(as_sentence(figures));
}

void Terminal::clear_bar() {
  if (std::exchange(bar_is_shown_, false)) {
    std::cerr << "\r\033[K";
  }
}

std::string as_command_line(const NamedValues& options) {
  std::string line;
  for (const auto& [name, value] : options) {
    line += text(line.empty() ? "--" : " --", name, value.empty() ? "" : " ", value);
  }
  return line;
}

std::string as_sentence(const NamedValues& figures) {
  std::string line;
  for (auto [name, value] : figures) {
    std::ranges::replace(name, '-', ' ');
    line += text(line.empty() ? "" : ", ", name, ' ', value);
  }
  return line;
}

}  // namespace orisco::cli
