// Encodings, dataset names, passwords, JSON's numbers, and a table's header.
#include "layers/names.hpp"
#include "layers/parse/dbf_header.hpp"
#include "layers/parse/json_numbers.hpp"
#include "require.hpp"
#include "text/unicode.hpp"

namespace {

std::string shorten_in_two(std::string_view text, std::size_t cut) {
  overlace::driver::JsonNumberShortener shortener;
  std::string out;
  for (const std::string_view piece : {text.substr(0, cut), text.substr(cut)})
    if (!piece.empty()) shortener.feed(piece, out);
  shortener.feed({}, out);
  return out;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace overlace::driver;
  using overlace::test::require;
  const std::string_view text = overlace::test::as_text(data, size);

  if (is_wide_text(text)) require(is_utf8(narrow_text(text).value_or("")), "wide text becomes UTF-8");
  const std::string_view valid = text.substr(0, utf8_length(text));
  require(is_utf8(cut_utf8(valid, size / 2)) && is_utf8(trim(valid)), "characters stay whole");
  require(!is_cut_utf8(valid) && (looks_latin(text) || !is_ascii(text)), "sound text raises no doubt");

  require(text.starts_with(parse_address(text).dataset), "the dataset starts the name");
  std::string password = "'";
  for (const char c : text) password.append(c == '\'' || c == '\\', '\\') += c;
  require(redact("PG:password=" + password + "' user=me") == "PG:password=*** user=me",
          "the password is hidden");
  redact(text);

  require(shorten_in_two(text, 0) == shorten_in_two(text, size / 2), "pieces make no difference");
  require(DbfHeader(text).columns.size() <= size / 32, "a column takes 32 bytes");
  return 0;
}
