#pragma once

#include <string>

#include "orisco/model/model.h"

namespace orisco {

/// The built-in model of this name, or else the one in the file of this path.
/// Throws std::invalid_argument, naming the cause.
Model model_named(const std::string& name);

bool is_built_in(const Model& model);

}  // namespace orisco
