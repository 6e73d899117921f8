#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "commands.hpp"
#include "console.hpp"

namespace batchwright::app {

enum class Format { json, csv, html, svg, yaml, lp, mps, xlsx, folder, xml, set_points };

/// The files that a command will write. They are checked as they are added, before any time is spent on solving.
class Outputs {
 public:
  using Render = std::function<std::string(Format)>;

  /// No output may be one of the `inputs`.
  explicit Outputs(std::vector<std::string> inputs) : taken_(std::move(inputs)), inputs_(taken_.size()) {}

  /// Throws InputError unless each path can be written, and has the extension of one of the `formats`.
  void add(const std::vector<std::string>& paths, std::initializer_list<Format> formats);
  /// The same, for plant files. A name that ends in a slash is a folder of CSV files.
  void add_plants(const std::vector<std::string>& paths);

  /// The same, for CSV files of set-points.
  void add_set_points(const std::vector<std::string>& paths);

  [[nodiscard]] std::vector<Format> formats() const;

  /// Makes every text before it replaces any file. Returns a line for the user that names the files.
  [[nodiscard]] std::string write(const Render& render, const Plant* plant = nullptr) const;

  /// A run with no schedule writes its verdict as JSON. An earlier file gives way only to a proof of infeasibility.
  [[nodiscard]] std::string write_failure(bool infeasible, const std::string& json) const;

 private:
  struct File {
    std::string path;
    Format format;
    bool is_plant = false;
  };

  std::vector<std::string> taken_;  ///< The inputs, and then the outputs.
  std::size_t inputs_;
  std::vector<File> files_;
};

/// What `solve` and `reschedule` can write.
inline constexpr std::initializer_list<Format> kScheduleFormats{Format::json, Format::csv, Format::xlsx,
                                                                Format::html, Format::svg, Format::xml};
/// What `pareto` can write.
inline constexpr std::initializer_list<Format> kResultFormats{Format::json, Format::csv, Format::xlsx, Format::html,
                                                              Format::svg};

}  // namespace batchwright::app
