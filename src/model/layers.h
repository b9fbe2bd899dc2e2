#pragma once

#include <array>
#include <span>
#include <vector>

/// The sizes of the read-out's layers. training/model.py defines the same ones, and a test holds
/// both to one result. Model files hold these layers, so a change needs a new format version.
namespace orisco::model {

/// The numbers that describe a level at a sample, and a level of the whole scan.
inline constexpr int feature_count = 20;
inline constexpr int context_count = 16;
/// The numbers that the cell hands from one level to the next, with no fixed meaning.
inline constexpr int free_count = 16;

inline constexpr int cell_inputs = feature_count + free_count + 5;
inline constexpr int cell_hidden = 64;
inline constexpr int cell_outputs = 2 * free_count + 4;
inline constexpr int gate_inputs = feature_count + free_count + 3;
inline constexpr int gate_hidden = 16;
inline constexpr int head_inputs = 2 * feature_count + free_count + 8;
inline constexpr int head_first = 48;
inline constexpr int head_second = 32;
inline constexpr int head_outputs = 8;
/// A correction sees the head's inputs, its last hidden layer and its log-odds; and the scan at six
/// scales, both in proportion and by its logarithm.
inline constexpr int brightness_scales = 6;
inline constexpr int correction_inputs = head_inputs + head_second + 1 + 2 * brightness_scales;
inline constexpr int log_odds_input = head_inputs + head_second;
inline constexpr int correction_hidden = 16;

/// The weights of a layer: a row for each input, then any for the context, and one for the bias.
struct Matrix {
  int rows() const { return static_cast<int>(values.size()) / columns; }
  std::span<const float> row(int index) const {
    return std::span(values).subspan(std::size_t{1} * index * columns, columns);
  }
  bool operator==(const Matrix&) const = default;

  int columns = 1;
  std::vector<float> values{};
};

struct Layers {
  bool operator==(const Layers&) const = default;

  Matrix cell_in;
  Matrix cell_out;
  Matrix head_in;
  Matrix head_hidden;
  Matrix head_out;
  Matrix gate_in;
  Matrix gate_out;
};

/// Two layers that were learned from labels, and add to the head's log-odds.
struct Correction {
  bool operator==(const Correction&) const = default;

  Matrix in;
  Matrix out;
};

struct LayerShape {
  const char* name;
  Matrix Layers::*member;
  int inputs;
  int outputs;
};

inline constexpr std::array<LayerShape, 7> layer_shapes{
    {{"cell_in", &Layers::cell_in, cell_inputs + context_count, cell_hidden},
     {"cell_out", &Layers::cell_out, cell_hidden, cell_outputs},
     {"head_in", &Layers::head_in, head_inputs + context_count, head_first},
     {"head_hidden", &Layers::head_hidden, head_first, head_second},
     {"head_out", &Layers::head_out, head_second, head_outputs},
     {"gate_in", &Layers::gate_in, gate_inputs + context_count, gate_hidden},
     {"gate_out", &Layers::gate_out, gate_hidden, 1}}};

}  // namespace orisco::model
