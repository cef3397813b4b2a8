// Numbers in a stated byte order, at any alignment.
#pragma once
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>
#include <string>

namespace overlace {

template <class Number>
Number load_number(const unsigned char* bytes, std::endian order) {
  std::array<unsigned char, sizeof(Number)> copy;
  std::memcpy(copy.data(), bytes, copy.size());
  if (order != std::endian::native) std::reverse(copy.begin(), copy.end());
  return std::bit_cast<Number>(copy);
}

template <class Number>
void append_number(Number value, std::string& out, std::endian order = std::endian::little) {
  auto bytes = std::bit_cast<std::array<char, sizeof(Number)>>(value);
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  out.append(bytes.data(), bytes.size());
}

// Little-endian, over bytes that are already there.
template <class Number>
void store_number(Number value, char* bytes) {
  std::memcpy(bytes, &value, sizeof value);
  if (std::endian::native != std::endian::little) std::reverse(bytes, bytes + sizeof value);
}

inline std::span<const unsigned char> as_bytes(std::string_view text) {
  return {reinterpret_cast<const unsigned char*>(text.data()), text.size()};
}

}  // namespace overlace
