#pragma once

#include <string>
#include <vector>

namespace orisco {

/// An option of a command, as the parser, the help and 3D Slicer know it.
struct Option {
  enum class Type {
    flag,
    integer,
    number,
    /// As many numbers as the placeholder has words.
    numbers,
    /// Any count of numbers, joined by commas.
    list,
    /// A position in LPS. The option may be repeated.
    point,
    /// A centre in LPS, and half the size along each of its axes.
    region,
    text,
    /// One of the placeholder's words, which `|` separates. The first is the default.
    choice,
    input,
    /// One or more, as the last positional argument.
    inputs,
    /// As many inputs as the placeholder has words. The option may be repeated.
    input_group,
    output
  };

  /// Without the dashes. A name in capitals is a positional argument.
  std::string name;
  Type type;
  std::string placeholder;
  std::string help;

  /// How the option appears in 3D Slicer; without a label it does not.
  struct Slicer {
    std::string label{};
    bool advanced = false;
    /// Slicer always sends numbers; this one means the same as leaving the option out.
    std::string unset{};
    std::string minimum{};
    std::string maximum{};
    std::string step{};
    /// Of an input or output: "scalar", "label", "vector", "model", "table" or "file".
    std::string node = "scalar";
  };
  Slicer slicer{};

  bool is_positional() const { return name[0] >= 'A' && name[0] <= 'Z'; }
  /// The placeholder's words.
  std::vector<std::string> words() const;
};

using Options = std::vector<Option>;

Options operator+(Options a, const Options& b);

}  // namespace orisco
