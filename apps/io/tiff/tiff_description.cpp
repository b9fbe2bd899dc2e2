#include "io/tiff/tiff_description.h"

#include "base/words.h"
#include "io/tiff/dialects.h"
#include "orisco/numeric/require.h"

namespace orisco::io {

Settings::Settings(std::string_view lines) {
  for (const auto line : split(lines.substr(mark_length(lines)), "\r\n")) {
    if (const std::size_t sign = line.find('='); sign != std::string_view::npos) {
      values_[trimmed(line.substr(0, sign))] = trimmed(line.substr(sign + 1));
    }
  }
}

std::string_view Settings::word(std::string_view key, std::string_view otherwise) const {
  return has(key) ? values_.at(key) : otherwise;
}

double Settings::real(std::string_view key, double otherwise) const {
  return has(key) ? number(word(key), one_line(key)) : otherwise;
}

int Settings::extent(std::string_view key) const {
  return to_count(real(key, 1), one_line(key));
}

std::string_view Settings::key_ending_in(std::string_view ending) const {
  const auto found = std::ranges::find_if(
      values_, [&](const auto& entry) { return entry.first.ends_with(ending); });
  return found == values_.end() ? std::string_view() : found->first;
}

void take_for_slices(int channels, int frames, TiffDescription& stack) {
  constexpr int most_colours = 4;
  const bool frames_are_slices = frames > 1 && channels == 1;
  if (stack.slices == 1 && (frames_are_slices || (frames == 1 && channels > most_colours))) {
    stack.notices.push_back(text("calls its pages ", frames_are_slices ? "frames" : "channels",
                                 "; they are taken for slices"));
    stack.slices = stack.pages;
    stack.stride = 1;
  }
}

TiffDescription parse_tiff_description(const TiffFacts& facts) {
  for (const auto dialect : {from_imagej, from_ome, from_scanimage, from_shape}) {
    if (auto stack = dialect(facts)) {
      return std::move(*stack);
    }
  }
  return {.pages = facts.pages, .slices = facts.pages};
}

}  // namespace orisco::io
