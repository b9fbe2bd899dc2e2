#pragma once

#include "io/image/page.h"

namespace orisco::io {

bool starts_as_png(std::string_view bytes);

/// The form of a PNG file, and its stored numbers too if there is a sink. Alpha is left out.
/// Throws InputError.
Page read_png(const std::filesystem::path& path, const PixelSink& sink = {});

}  // namespace orisco::io
