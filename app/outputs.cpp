#include "outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <system_error>

#include "batchwright/tables.hpp"

namespace batchwright::app {
namespace {

namespace fs = std::filesystem;

/// In the order of Format.
constexpr std::array<std::string_view, 10> kExtensions{".json", ".csv", ".html", ".svg", ".yaml",
                                                       ".lp",   ".mps", ".xlsx", "/",    ".xml"};

Format format_of(const std::string& path, std::initializer_list<Format> formats) {
  std::string extension = fs::path(path).extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (path.ends_with('/')) extension = "/";
  if (extension == ".yml") extension = ".yaml";
  if (extension == ".htm") extension = ".html";
  std::string known;
  for (const Format format : formats) {
    const std::string_view own = kExtensions[static_cast<std::size_t>(format)];
    if (extension == own) return format;
    known.append(known.empty() ? "" : format == *std::rbegin(formats) ? " or " : ", ").append(own);
  }
  std::string cause = fmt::format("this command cannot write {} files", extension);
  if (extension.empty()) cause = "an output's format goes by its extension, and this has none";
  if (extension == "/") cause = "this command cannot write a folder";
  throw InputError({{path, 0, "", cause, fmt::format("End the name in {}.", known)}});
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  const auto whole = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path, ignored), ignored); };
  return fs::equivalent(a, b, ignored) || (!whole(a).empty() && whole(a) == whole(b));
}

std::string plant_text(const Plant& plant, Format format) {
  if (format == Format::xlsx) return to_xlsx(plant);
  return format == Format::json ? to_json(plant) : format == Format::yaml ? to_yaml(plant) : "";
}

void append_name(std::string& list, const std::string& name) { list.append(list.empty() ? "" : ", ").append(name); }

}  // namespace

void Outputs::add(const std::vector<std::string>& paths, std::initializer_list<Format> formats) {
  for (const std::string& path : paths) {
    const Format format = format_of(path, formats);
    for (std::size_t i = 0; i < taken_.size(); ++i) {
      if (format == Format::csv && !taken_[i].empty() &&
          same_file(fs::path(".") / fs::path(path).parent_path(), taken_[i])) {
        throw InputError({{path, 0, "", "the CSV files of this folder are an input", "Write it elsewhere."}});
      }
      if (!same_file(path, taken_[i])) continue;
      throw InputError(
          {{path, 0, "", i < inputs_ ? "this is an input, and would be overwritten" : "this output is named twice",
            "Choose another name."}});
    }
    if (format != Format::folder) check_writable(path);
    taken_.push_back(path);
    files_.push_back({path, format});
  }
}

void Outputs::add_plants(const std::vector<std::string>& paths) {
  add(paths, {Format::yaml, Format::json, Format::xlsx, Format::folder});
  for (std::size_t i = files_.size() - paths.size(); i < files_.size(); ++i) files_[i].is_plant = true;
}

void Outputs::add_set_points(const std::vector<std::string>& paths) {
  add(paths, {Format::csv});
  for (std::size_t i = files_.size() - paths.size(); i < files_.size(); ++i) files_[i].format = Format::set_points;
}

std::vector<Format> Outputs::formats() const {
  std::vector<Format> formats(files_.size());
  std::ranges::transform(files_, formats.begin(), &File::format);
  return formats;
}

std::string Outputs::write(const Render& render, const Plant* plant) const {
  if (files_.empty()) return "To keep this, add -o with a file name that ends in .html, .xlsx, .svg, .csv or .json.\n";
  std::vector<std::string> texts;
  texts.reserve(files_.size());
  for (const File& file : files_) {
    if (file.is_plant) {
      texts.push_back(plant_text(*plant, file.format));
    } else {
      texts.push_back(render(file.format));
    }
  }
  std::string written;
  for (std::size_t i = 0; i < files_.size(); ++i) {
    files_[i].format == Format::folder ? write_csv_folder(files_[i].path, *plant)
                                       : write_file(files_[i].path, texts[i]);
    append_name(written, files_[i].path);
  }
  return fmt::format("Wrote {}\n", written);
}

std::string Outputs::write_failure(bool infeasible, const std::string& json) const {
  std::string written;
  std::string kept;
  for (const File& file : files_) {
    std::error_code ignored;
    const bool earlier = fs::is_regular_file(file.path, ignored) && fs::file_size(file.path, ignored) > 0;
    if (file.format == Format::json && !file.is_plant && (infeasible || !earlier)) {
      write_file(file.path, json);
      append_name(written, file.path);
    } else if (earlier) {
      append_name(kept, file.path);
    }
  }
  return (written.empty() ? "" : fmt::format("Wrote {}\n", written)) +
         (kept.empty() ? "" : fmt::format("Left as an earlier run wrote them: {}\n", kept));
}

}  // namespace batchwright::app
