#include <boost/algorithm/string/replace.hpp>

#include "base/words.h"
#include "slicer/module.h"

namespace orisco::slicer {
namespace {

using Type = Option::Type;

std::string element(int depth, const std::string& tag, std::string content) {
  boost::replace_all(content, "&", "&amp;");
  boost::replace_all(content, "<", "&lt;");
  return std::string(2 * std::size_t(depth), ' ') + "<" + tag + ">" + content + "</" + tag + ">\n";
}

/// The element that stands for an option, and its attributes.
std::pair<std::string, std::string> tag_of(const Option& option) {
  const std::string& node = option.slicer.node;
  switch (option.type) {
    case Type::flag:
      return {"boolean", ""};
    case Type::integer:
      return {"integer", ""};
    case Type::number:
      return {"double", ""};
    case Type::numbers:
    case Type::list:
      return {"double-vector", ""};
    case Type::point:
      return {"point", R"( multiple="true" coordinateSystem="lps")"};
    case Type::region:
      return {"region", R"( coordinateSystem="lps")"};
    case Type::text:
      return {"string", ""};
    case Type::choice:
      return {"string-enumeration", ""};
    default:
      if (node == "model") {
        return {"geometry", R"( fileExtensions=".vtp")"};
      }
      if (node == "table") {
        return {"table", R"( fileExtensions=".csv")"};
      }
      if (node == "file") {
        return {"file", R"( fileExtensions=".json")"};
      }
      return {"image", " type=\"" + node + "\""};
  }
}

/// The option's help, with the value that stands for its default.
std::string tooltip(const Option& option) {
  const Option::Slicer& slicer = option.slicer;
  const bool is_sentinel = !slicer.unset.empty() && slicer.unset == slicer.minimum;
  return option.help + (is_sentinel ? " Leave it at " + slicer.unset + " for the default." : "");
}

// CTK's schema fixes the order of the children.
std::string parameter(const Option& option, int index) {
  const Option::Slicer& slicer = option.slicer;
  const auto [tag, attributes] = tag_of(option);
  const std::string name =
      option.name == "IN" ? "input"
                          : (option.name == "OUT" ? "output" : lower_case(identifier(option.name)));
  std::string xml = "    <" + tag + attributes + ">\n" + element(3, "name", name);
  xml += option.is_positional() ? element(3, "index", std::to_string(index))
                                : element(3, "longflag", name);
  xml += element(3, "description", tooltip(option)) + element(3, "label", slicer.label);
  if (option.type == Type::input || option.type == Type::output) {
    xml += element(3, "channel", option.type == Type::input ? "input" : "output");
  } else if (option.type == Type::flag) {
    xml += element(3, "default", "false");
  } else if (option.type == Type::choice) {
    xml += element(3, "default", option.words()[0]);
    for (const std::string& word : option.words()) {
      xml += element(3, "element", word);
    }
  } else if (!slicer.unset.empty()) {
    xml += element(3, "default", slicer.unset) + "      <constraints>\n" +
           element(4, "minimum", slicer.minimum) + element(4, "maximum", slicer.maximum) +
           element(4, "step", slicer.step) + "      </constraints>\n";
  }
  return xml + "    </" + tag + ">\n";
}

std::string group(const std::string& label, const std::string& purpose, bool advanced,
                  const std::string& parameters) {
  return std::string("  <parameters") + (advanced ? R"( advanced="true")" : "") + ">\n" +
         element(2, "label", label) + element(2, "description", purpose) + parameters +
         "  </parameters>\n";
}

}  // namespace

std::string description(const Module& module) {
  std::string files;
  std::string usual;
  std::string advanced;
  int index = 0;
  for (const Option& option : options_of(module)) {
    const bool is_file = option.type == Type::input || option.type == Type::output;
    (option.slicer.advanced ? advanced : (is_file ? files : usual)) += parameter(option, index);
    index += option.is_positional() ? 1 : 0;
  }
  std::string returns;
  for (const auto& [key, label] : module.returns) {
    // CTK's schema wants a flag, but with one the value never arrives in Slicer.
    returns += "    <string>\n" + element(3, "name", "chosen_" + identifier(key)) +
               element(3, "description", "From the last run.") + element(3, "label", label) +
               element(3, "channel", "output") + "    </string>\n";
  }
  return "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<executable>\n" +
         element(1, "category", "Filtering.Orisco") + element(1, "title", module.title) +
         element(1, "description", module.command.summary + " " + module.command.description) +
         element(1, "version", ORISCO_VERSION) +
         element(1, "license", "Apache-2.0; binaries with FFTW are GPL") +
         element(1, "contributor", "The Orisco developers") +
         group("Volumes", "The scan and the results", false, files) +
         group("Settings", "The defaults suit most scans", false, usual) +
         group("Advanced", "Rarely needed", true, advanced) +
         group("Last run", "What was chosen and found", false, returns) + "</executable>\n";
}

}  // namespace orisco::slicer
