#include "io/xml.hpp"

#include <expat.h>
#include <fmt/core.h>

#include <cstdlib>
#include <new>
#include <utility>

namespace batchwright::io {
namespace {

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

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

XmlStream::XmlStream(const XmlListener& listener, Refuse refuse, const char* encoding)
    : listener_(listener), refuse_(std::move(refuse)), parser_(nullptr, XML_ParserFree) {
  const XML_Memory_Handling_Suite memory{counted_malloc, counted_realloc, std::free};
  parser_memory = 0;
  parser_.reset(XML_ParserCreate_MM(encoding, &memory, nullptr));
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(parser_.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser_.get(), on_text);
  XML_SetStartDoctypeDeclHandler(parser_.get(), on_doctype);
}

void XmlStream::feed(std::string_view block) {
  since_tag_ += block.size();
  if (since_tag_ > kLongestStretch)
    refuse_(fmt::format("has a tag or text of over {} MB", kLongestStretch >> 20U), line());
  const XML_Status status =
      XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), block.empty() ? 1 : 0);
  if (thrown_) std::rethrow_exception(thrown_);
  if (status != XML_STATUS_OK)
    refuse_(fmt::format("is damaged ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))), line());
}

int XmlStream::line() const { return static_cast<int>(XML_GetCurrentLineNumber(parser_.get())); }

/// An exception must not pass through the C parser.
template <class Action>
void XmlStream::guarded(void* data, Action action) {
  XmlStream& stream = *static_cast<XmlStream*>(data);
  if (stream.thrown_) return;
  try {
    action(stream);
  } catch (...) {
    stream.thrown_ = std::current_exception();
    XML_StopParser(stream.parser_.get(), XML_FALSE);
  }
}

void XmlStream::on_open(void* data, const char* name, const char** attributes) {
  guarded(data, [&](XmlStream& stream) {
    if (++stream.depth_ > kDeepestXml)
      stream.refuse_(fmt::format("has more than {} levels of nesting", kDeepestXml), stream.line());
    stream.since_tag_ = 0;
    stream.text_.clear();
    if (stream.listener_.open)
      stream.listener_.open({local_name(name), attributes, stream.listener_.wants_lines ? stream.line() : 0});
  });
}

void XmlStream::on_close(void* data, const char* name) {
  guarded(data, [&](XmlStream& stream) {
    --stream.depth_;
    if (stream.listener_.close) stream.listener_.close(local_name(name), stream.text_);
    stream.text_.clear();
  });
}

void XmlStream::on_text(void* data, const char* text, int size) {
  guarded(data, [&](XmlStream& stream) { stream.text_.append(text, size); });
}

void XmlStream::on_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                           int /*subset*/) {
  guarded(data, [](XmlStream& stream) {
    stream.refuse_("declares a document type, and XML entities are never read", stream.line());
  });
}

}  // namespace batchwright::io
