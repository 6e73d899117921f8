// batchwright._native. python/batchwright/_native.pyi has its types.

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <exception>
#include <string_view>

#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "calls.hpp"
#include "cluster.hpp"

namespace batchwright::python {
namespace {

namespace nb = nanobind;
using namespace nb::literals;

void raise_input_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    const nb::object raised = nb::module_::import_("batchwright._errors").attr("input_error")(diagnostics_of(error));
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  }
}

template <class Work>
nb::bytes bytes_without_gil(const Work& work) {
  std::string bytes;
  {
    const nb::gil_scoped_release released;
    bytes = work();
  }
  return nb::bytes(bytes.data(), bytes.size());
}

nb::bytes render_bytes(const std::string& subject, const std::string& format) {
  return bytes_without_gil([&] { return render(subject, format); });
}

nb::bytes answer_bytes(const std::string& request, const nb::callable& on_update) {
  return bytes_without_gil([&] {
    return answer(request, [&](const Update& update) {
      const nb::gil_scoped_acquire held;
      return nb::cast<bool>(on_update(update.seconds, update.best, update.bound, update.points));
    });
  });
}

void write_bytes(const Path& path, const nb::bytes& content) {
  const std::string_view bytes(content.c_str(), content.size());
  const nb::gil_scoped_release released;
  write_file(path, bytes);
}

void write_tables(const Path& folder, const std::string& plant) { write_csv_folder(folder, parse_plant(plant)); }

}  // namespace

NB_MODULE(_native, module) {
  const nb::call_guard<nb::gil_scoped_release> without_gil;
  nb::register_exception_translator(raise_input_error);
  module.attr("version") = BATCHWRIGHT_VERSION;
  module.def("read_plant", plant_in_file, "path"_a, "orders"_a.none(), without_gil);
  module.def("parse_plant", plant_in_text, "text"_a, without_gil);
  module.def("read_schedule", schedule_in_file, "path"_a, "plant"_a.none(), without_gil);
  module.def("parse_schedule", schedule_in_text, "text"_a, "plant"_a.none(), without_gil);
  module.def("locate", locate, "plant_file"_a, "orders"_a.none(), "diagnostics"_a, without_gil);
  module.def("check", check_report, "plant"_a, "schedule"_a, without_gil);
  module.def("render", render_bytes, "subject"_a, "format"_a);
  module.def("answer", answer_bytes, "request"_a, "on_update"_a);
  module.def("check_writable", check_writable, "path"_a, without_gil);
  module.def("write_file", write_bytes, "path"_a, "content"_a);
  module.def("write_csv_folder", write_tables, "folder"_a, "plant"_a, without_gil);
  define_cluster(module);
}

}  // namespace batchwright::python
