// SPDX-License-Identifier: MIT
#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "read/common/reader.hpp"

struct XML_ParserStruct;

namespace nlpum::plugin {

/// One pass over an XML file, in bounded memory. Names come without their namespace's prefix.
class XmlParser {
 public:
  explicit XmlParser(const ReadJob& job);
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  virtual ~XmlParser() = default;

  /// Calls the functions below, which may throw,.
  void parse();

 protected:
  virtual void start(std::string_view name) = 0;
  virtual void add_text(std::string_view text) = 0;
  virtual void end(std::string_view name) = 0;

  /// In start(). It is empty if the element has none.
  [[nodiscard]] std::string attribute(std::string_view key) const;
  /// That of the root element is 1.
  [[nodiscard]] int depth() const { return depth_; }
  [[nodiscard]] const ReadJob& job() const { return job_; }
  [[nodiscard]] std::string place() const;
  [[noreturn]] void fail(const std::string& reason) const;

 private:
  template <class Work>
  static void guarded(void* self, const Work& work) noexcept;

  const ReadJob& job_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  const char** attributes_ = nullptr;
  int depth_ = 0;
  std::size_t bytes_since_event_ = 0;
  std::exception_ptr failure_;
};

/// Whether the file is XML, and has an element of this name near its start.
bool has_root_element(const std::string& path, const std::string& name);

}  // namespace nlpum::plugin
