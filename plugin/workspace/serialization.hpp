// SPDX-License-Identifier: MIT
// Turns tasks and their results into bytes, for another process of the same build. No format here
// outlives a run. A type may be plain data, a string, a vector, an optional, a struct of such, or a
// class whose fields() ties such.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace nlpum::plugin {
namespace archive {

struct AnyField {
  template <class Type>
  operator Type() const;
};

template <class Struct, class... Fields>
constexpr std::size_t field_count() {
  if constexpr (requires { Struct{Fields{}..., AnyField{}}; }) {
    return field_count<Struct, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

/// Ties all fields of a struct. The compiler counts them, so a new option reaches the workers
/// without being listed here.
template <class Struct>
auto fields_of(Struct& value) {
#define NLPUM_TIE(count, ...)                       \
  if constexpr (field_count<Struct>() == (count)) { \
    auto& [__VA_ARGS__] = value;                    \
    return std::tie(__VA_ARGS__);                   \
  }
  NLPUM_TIE(1, a)
  NLPUM_TIE(2, a, b)
  NLPUM_TIE(3, a, b, c)
  NLPUM_TIE(4, a, b, c, d)
  NLPUM_TIE(5, a, b, c, d, e)
  NLPUM_TIE(6, a, b, c, d, e, f)
  NLPUM_TIE(7, a, b, c, d, e, f, g)
  NLPUM_TIE(8, a, b, c, d, e, f, g, h)
  NLPUM_TIE(9, a, b, c, d, e, f, g, h, i)
  NLPUM_TIE(10, a, b, c, d, e, f, g, h, i, j)
  NLPUM_TIE(11, a, b, c, d, e, f, g, h, i, j, k)
  NLPUM_TIE(12, a, b, c, d, e, f, g, h, i, j, k, l)
  NLPUM_TIE(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
  NLPUM_TIE(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  NLPUM_TIE(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
  NLPUM_TIE(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
#undef NLPUM_TIE
}

struct Packer {
  static constexpr bool kFills = false;
  std::string bytes;

  void copy(const void* from, std::size_t size) {
    if (size > 0) bytes.append(static_cast<const char*>(from), size);
  }
};

struct Unpacker {
  static constexpr bool kFills = true;
  std::string_view bytes;

  void copy(void* to, std::size_t size) {
    if (size > bytes.size()) throw std::runtime_error("a message between processes is cut short");
    if (size > 0) std::memcpy(to, bytes.data(), size);
    bytes.remove_prefix(size);
  }
};

template <class Archive, class Value>
void transfer(Archive& archive, Value& value) {
  const auto each = [&](auto&... fields) { (transfer(archive, fields), ...); };
  if constexpr (std::is_trivially_copyable_v<Value>) {
    archive.copy(&value, sizeof value);
  } else if constexpr (requires { value.resize(0); }) {
    std::size_t size = value.size();
    transfer(archive, size);
    if constexpr (Archive::kFills) value.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
      archive.copy(value.data(), size * sizeof value[0]);
    } else {
      for (auto& item : value) transfer(archive, item);
    }
  } else if constexpr (requires { value.has_value(); }) {
    bool is_there = value.has_value();
    transfer(archive, is_there);
    if (is_there) transfer(archive, Archive::kFills ? value.emplace() : *value);
  } else if constexpr (requires { value.fields(); }) {
    std::apply(each, value.fields());
  } else {
    static_assert(!std::is_void_v<decltype(fields_of(value))>, "add its count to fields_of()");
    std::apply(each, fields_of(value));
  }
}

}  // namespace archive

template <class Value>
std::string pack(const Value& value) {
  archive::Packer packer;
  archive::transfer(packer, const_cast<Value&>(value));  // A packer only reads.
  return std::move(packer.bytes);
}

template <class Value>
Value unpack(std::string_view bytes) {
  archive::Unpacker unpacker{bytes};
  Value value{};
  archive::transfer(unpacker, value);
  return value;
}

}  // namespace nlpum::plugin
