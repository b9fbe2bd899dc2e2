#pragma once

#include <map>

#include "io/tiff/tiff_description.h"

/// The ways in which programs describe a stack. Each gives nothing if the file is not of its kind.
namespace orisco::io {

std::optional<TiffDescription> from_imagej(const TiffFacts& facts);
std::optional<TiffDescription> from_ome(const TiffFacts& facts);
std::optional<TiffDescription> from_scanimage(const TiffFacts& facts);
/// tifffile's JSON, as in {"shape": [30, 2, 64, 64], "axes": "ZCYX"}.
std::optional<TiffDescription> from_shape(const TiffFacts& facts);

/// Lines of the form "key=value". The text must outlive it.
class Settings {
 public:
  explicit Settings(std::string_view lines);

  bool has(std::string_view key) const { return values_.contains(key); }
  std::string_view word(std::string_view key, std::string_view otherwise = "") const;
  double real(std::string_view key, double otherwise) const;
  /// 1 if it is absent.
  int extent(std::string_view key) const;
  /// The first key that ends so; empty if there is none.
  std::string_view key_ending_in(std::string_view ending) const;

 private:
  std::map<std::string_view, std::string_view> values_;
};

/// Programs call the planes of an unlabelled stack frames or channels. If the stack has one slice,
/// and nothing else could be meant, this takes all planes for slices, with a notice.
void take_for_slices(int channels, int frames, TiffDescription& stack);

}  // namespace orisco::io
