// SPDX-License-Identifier: MIT
#include "read/formats/xml_parser.hpp"

#include <expat.h>

#include <numeric>

namespace nlpum::plugin {
namespace {

constexpr int kDeepestElement = 64;
constexpr std::size_t kLongestTag = 1 << 20;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

/// No exception may pass through Expat, which is C.
template <class Work>
void XmlParser::guarded(void* self, const Work& work) noexcept {
  auto& parser = *static_cast<XmlParser*>(self);
  parser.bytes_since_event_ = 0;
  try {
    if (!parser.failure_) work(parser);
  } catch (...) {
    parser.failure_ = std::current_exception();
    XML_StopParser(parser.parser_.get(), XML_FALSE);
  }
}

XmlParser::XmlParser(const ReadJob& job)
    : job_(job), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  XML_SetUserData(parser_.get(), this);
  XML_SetElementHandler(
      parser_.get(),
      [](void* self, const char* name, const char** attributes) {
        guarded(self, [&](XmlParser& parser) {
          if (++parser.depth_ > kDeepestElement)
            parser.fail("elements are nested more than 64 deep; export the file again");
          parser.attributes_ = attributes;
          parser.start(local_name(name));
        });
      },
      [](void* self, const char* name) {
        guarded(self, [&](XmlParser& parser) {
          parser.end(local_name(name));
          --parser.depth_;
        });
      });
  XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
    guarded(self, [&](XmlParser& parser) {
      parser.add_text({text, static_cast<std::size_t>(length)});
    });
  });
  // Entities could expand without bound, and files of points have no use for them.
  XML_SetStartDoctypeDeclHandler(
      parser_.get(), [](void* self, const char*, const char*, const char*, int has_declarations) {
        guarded(self, [&](XmlParser& parser) {
          if (has_declarations != 0)
            parser.fail("a DOCTYPE with declarations is not read; delete it");
        });
      });
  // Only names can hold other letters than ASCII, so any code page is taken for Latin-1.
  XML_SetUnknownEncodingHandler(
      parser_.get(),
      [](void*, const char*, XML_Encoding* encoding) -> int {
        std::iota(std::begin(encoding->map), std::end(encoding->map), 0);
        return XML_STATUS_OK;
      },
      nullptr);
}

void XmlParser::parse() {
  const InputFile file = open_input(job_.path);
  std::string block(std::size_t{1} << 16, '\0');
  for (bool is_last = false; !is_last;) {
    const std::size_t size = VSIFReadL(block.data(), 1, block.size(), file.get());
    is_last = size == 0;
    bytes_since_event_ += size;
    const XML_Status status =
        XML_Parse(parser_.get(), block.data(), static_cast<int>(size), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) {
      fail(std::string("the XML is damaged (") + XML_ErrorString(XML_GetErrorCode(parser_.get())) +
           "); export the file again");
    }
    if (bytes_since_event_ > kLongestTag) fail("a tag is longer than 1 MiB; export the file again");
    report(job_.progress, 0);
  }
}

std::string XmlParser::attribute(std::string_view key) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (key == pair[0]) return pair[1];
  }
  return "";
}

std::string XmlParser::place() const {
  return "line " + std::to_string(XML_GetCurrentLineNumber(parser_.get()));
}

void XmlParser::fail(const std::string& reason) const {
  throw std::runtime_error(job_.path + ", " + place() + ": " + reason);
}

bool has_root_element(const std::string& path, const std::string& name) {
  std::string start = first_bytes(path, 4096);
  std::erase(start, '\0');  // Of UTF-16.
  return start.find('<') < 8 && (start.find('<' + name) != std::string::npos ||
                                 start.find(':' + name + ' ') != std::string::npos);
}

}  // namespace nlpum::plugin
