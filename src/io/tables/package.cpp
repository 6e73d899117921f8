#include "io/tables/package.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <cstdlib>
#include <exception>
#include <new>
#include <vector>

#include "plant/spelling.hpp"

namespace batchwright::io::tables {
namespace {

constexpr auto kSaveAgain = "Open it in a spreadsheet program, and save it again as .xlsx.";
constexpr std::size_t kBlock = std::size_t{1} << 16U;
/// Between two tags. A cell holds at most 32,767 characters.
constexpr std::size_t kLongestStretch = std::size_t{1} << 20U;
constexpr int kDeepestXml = 64;
/// The parser keeps every name that it meets, and a real part has a few hundred.
constexpr std::size_t kMostParserMemory = std::size_t{32} << 20U;

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// expat's allocator takes no context, so what it has asked for is counted for each thread.
thread_local std::size_t parser_memory = 0;

void* counted_realloc(void* block, std::size_t size) {
  parser_memory += size;
  return parser_memory > kMostParserMemory ? nullptr : std::realloc(block, size);
}

void* counted_malloc(std::size_t size) { return counted_realloc(nullptr, size); }

class XmlStream {
 public:
  XmlStream(const XmlListener& listener, const Book& book, const std::string& part)
      : listener_(listener), book_(book), part_(part), parser_(nullptr, XML_ParserFree) {
    const XML_Memory_Handling_Suite memory{counted_malloc, counted_realloc, std::free};
    parser_memory = 0;
    parser_.reset(XML_ParserCreate_MM(nullptr, &memory, nullptr));
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
  }

  /// An empty block ends the part.
  void feed(std::string_view block) {
    since_tag_ += block.size();
    if (since_tag_ > kLongestStretch) refuse(fmt::format("has a tag or text of over {} MB", kLongestStretch >> 20U));
    const XML_Status status =
        XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), block.empty() ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    if (status != XML_STATUS_OK)
      refuse(fmt::format("is damaged ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }

 private:
  [[noreturn]] void refuse(std::string_view fault) const {
    book_.refuse(fmt::format("its part {} {}", in_quotes(part_), fault), kSaveAgain);
  }

  /// An exception must not pass through the C parser.
  template <class Action>
  static void guarded(void* data, Action action) {
    XmlStream& stream = *static_cast<XmlStream*>(data);
    if (stream.thrown_) return;
    try {
      action(stream);
    } catch (...) {
      stream.thrown_ = std::current_exception();
      XML_StopParser(stream.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlStream& stream) {
      if (++stream.depth_ > kDeepestXml) stream.refuse(fmt::format("has more than {} levels of nesting", kDeepestXml));
      stream.since_tag_ = 0;
      stream.text_.clear();
      if (stream.listener_.open) stream.listener_.open({local_name(name), attributes});
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](XmlStream& stream) {
      --stream.depth_;
      if (stream.listener_.close) stream.listener_.close(local_name(name), stream.text_);
      stream.text_.clear();
    });
  }

  static void on_text(void* data, const char* text, int size) {
    guarded(data, [&](XmlStream& stream) { stream.text_.append(text, size); });
  }

  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
    guarded(data,
            [](XmlStream& stream) { stream.refuse("declares a document type, and XML entities are never read"); });
  }

  const XmlListener& listener_;
  const Book& book_;
  const std::string& part_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr thrown_;
  std::string text_;
  std::size_t since_tag_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

Package::Package(std::string_view bytes, const Book& book) : book_(&book), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  book.refuse("this workbook is damaged or cut short", "Copy or save it again.");
}

bool Package::has(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Package::parse(const std::string& part, const XmlListener& listener) {
  const auto check_room = [&](std::uint64_t more) {
    if (more <= kLargestUnpacked - unpacked_) return;
    book_->refuse(fmt::format("it unpacks to more than {} MB", kLargestUnpacked >> 20U),
                  "Leave out the sheets that are not needed, and clear the formats of unused rows.");
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE),
                                                               zip_fclose);
  zip_stat_t stated;
  if (!file || zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) {
    book_->refuse(fmt::format("its part {} cannot be opened ({})", in_quotes(part), zip_strerror(archive_.get())),
                  kSaveAgain);
  }
  // The stated size gives a quick refusal, but may be false.
  check_room(stated.size);
  XmlStream stream(listener, *book_, part);
  std::vector<char> block(kBlock);
  for (zip_int64_t size = 1; size > 0;) {
    size = zip_fread(file.get(), block.data(), block.size());
    if (size < 0)
      book_->refuse(fmt::format("its part {} is damaged ({})", in_quotes(part), zip_file_strerror(file.get())),
                    kSaveAgain);
    check_room(size);
    unpacked_ += size;
    stream.feed({block.data(), static_cast<std::size_t>(size)});
  }
}

}  // namespace batchwright::io::tables
