#include "io/dicom/gdcm/attributes.h"

#include <gdcmDataSet.h>

#include "base/words.h"
#include "orisco/numeric/require.h"

namespace orisco::io {
namespace {

template <typename T>
TraitValue spelled_out(std::string_view bytes) {
  std::vector<std::string> numbers;
  for (; bytes.size() >= sizeof(T); bytes.remove_prefix(sizeof(T))) {
    numbers.push_back(text(load<T>(bytes.data())));
  }
  return {numbers.empty() ? 0 : to_number(numbers[0]).value_or(0), joined(numbers, "\\")};
}

}  // namespace

void Attributes::add(const gdcm::DataSet& set) {
  for (const gdcm::DataElement& element : set.GetDES()) {
    const std::uint32_t tag = element.GetTag().GetElementTag();
    const gdcm::ByteValue* value = element.GetByteValue();
    const bool matters =
        element.GetTag().IsPublic() || std::ranges::count(traits, tag, &Trait::tag) > 0;
    if (matters && value != nullptr && value->GetLength() > 0 && value->GetLength() < 256) {
      values_[tag].assign(value->GetPointer(), value->GetLength());
    }
  }
}

std::string_view Attributes::bytes(std::uint32_t tag) const {
  const auto found = values_.find(tag);
  return found == values_.end() ? std::string_view() : found->second;
}

std::string_view Attributes::words(std::uint32_t tag) const {
  return trimmed(bytes(tag));
}

std::vector<double> Attributes::numbers(std::uint32_t tag, std::size_t count,
                                        const char* name) const {
  std::vector<double> result;
  for (const auto word : split(words(tag), "\\")) {
    result.push_back(number(word, name));
  }
  require(result.empty() || result.size() >= count, "has too few numbers as its ", name,
          "; export it again");
  return result;
}

double Attributes::decimal(std::uint32_t tag, const char* name, double otherwise) const {
  const auto found = numbers(tag, 1, name);
  return found.empty() ? otherwise : found[0];
}

double Attributes::hint(std::uint32_t tag, double otherwise) const {
  return to_number(words(tag)).value_or(otherwise);
}

int Attributes::count(std::uint32_t tag, int otherwise) const {
  const auto value = binary<std::uint16_t>(tag);
  return value ? *value : otherwise;
}

TraitValue Attributes::value_of(const Trait& trait) const {
  switch (trait.form) {
    case Trait::Form::float32:
      return spelled_out<float>(bytes(trait.tag));
    case Trait::Form::float64:
      return spelled_out<double>(bytes(trait.tag));
    case Trait::Form::int16:
      return spelled_out<std::int16_t>(bytes(trait.tag));
    case Trait::Form::uint32:
      return spelled_out<std::uint32_t>(bytes(trait.tag));
    default:
      const auto value = to_number(words(trait.tag));
      return {value.value_or(0), value ? exact(*value) : one_line(words(trait.tag))};
  }
}

}  // namespace orisco::io
