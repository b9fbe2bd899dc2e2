#pragma once

#include "orisco/engine/survey/sample.h"
#include "orisco/model/model.h"

namespace orisco::model {

/// The built-in model for a sample of a scan's own values, whose spacing is in millimetres. Where
/// no rule fits, it is "general". `may_be_ct` is false where the values will be changed before it
/// sees them.
Model choose(const engine::Sample& sample, bool may_be_ct);

}  // namespace orisco::model
