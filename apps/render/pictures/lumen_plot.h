#pragma once

#include <string>

#include "orisco/trace/lumen.h"

namespace orisco::render {

/// A PNG file of two cuts along the straightened vessel, with its wall, and its diameters below.
/// `unit` is that of the axes, in millimetres.
std::string lumen_png(const Lumen& lumen, const Scan& straightened, double unit);

}  // namespace orisco::render
