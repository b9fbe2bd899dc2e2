#pragma once

#include "orisco/model/definition.h"

/// The text of a model file, which docs/models.md describes.
namespace orisco::model {

/// Throws std::invalid_argument, naming the cause.
Definition read_definition(std::string_view json);

/// Reading it back gives the same bits.
std::string write_definition(const Definition& definition);

}  // namespace orisco::model
