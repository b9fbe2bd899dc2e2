// Each parser gets every input. It may refuse with std::invalid_argument; all else is a fault.

#include <array>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "io/memory.h"
#include "io/tiff_description.h"
#include "score_io/description.h"
#include "score_io/direction_list.h"

namespace {

using namespace orisco::io;

void check(bool condition) {
  if (!condition) {
    std::abort();
  }
}

void sizes(std::string_view input) {
  const std::size_t bytes = parse_size(input);
  check(bytes > 0 && parse_size(format_size(bytes)) >= bytes);
}

void tiff_descriptions(std::string_view input) {
  const TiffDescription stack = parse_tiff_description(input, input.size() % 2 == 0 ? 1 : 3);
  check(stack.pages == 0 || (stack.slices > 0 && stack.stride > 0 &&
                             stack.pages % (std::int64_t{stack.slices} * stack.stride) == 0));
}

void score_descriptions(std::string_view input) {
  check(orisco::ScoreLayout(orisco::score_io::parse_description(std::string(input))).volumes > 0);
}

void direction_lists(std::string_view input) {
  for (const auto& direction : orisco::score_io::parse_direction_list(std::string(input))) {
    check(length(direction) > 0);
  }
}

constexpr std::array parsers{sizes, tiff_descriptions, score_descriptions, direction_lists};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto parser : parsers) {
    try {
      parser({reinterpret_cast<const char*>(data), size});
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  return 0;
}
