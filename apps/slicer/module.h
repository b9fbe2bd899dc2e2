#pragma once

#include "cli/command.h"

/// Commands as CLI modules of 3D Slicer.
namespace orisco::slicer {

struct Module {
  std::string title;
  cli::Command command;
  /// What it returns: the names that the command gives to Console::chose and found, and labels.
  std::vector<std::pair<std::string, std::string>> returns;
};

/// OriscoVesselness, OriscoCenterlines, OriscoLearn, OriscoScore or OriscoEnhance.
Module module_named(const std::string& name);

/// The options that a module shows.
Options options_of(const Module& module);

/// A name as Slicer allows it, without hyphens.
std::string identifier(std::string name);

/// The XML from which Slicer builds the module's panel.
std::string description(const Module& module);

/// Does what Slicer asks with these arguments.
void run(const Module& module, const std::vector<std::string>& words);

}  // namespace orisco::slicer
