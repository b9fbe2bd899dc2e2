#include "io/image/source.h"

#include "base/units.h"
#include "base/words.h"

namespace orisco::io {

double unit_named(std::string_view name, std::vector<std::string>& notices) {
  const auto known = millimetres(name);
  const std::string notice =
      "gives its spacing in '" + one_line(name, 20) + "', which is taken for mm";
  if (!known && !trimmed(name).empty() && std::ranges::count(notices, notice) == 0) {
    notices.push_back(notice);
  }
  return known.value_or(1);
}

}  // namespace orisco::io
