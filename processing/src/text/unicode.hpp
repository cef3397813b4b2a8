// Telling how text is encoded, and Unicode's encodings to UTF-8.
#pragma once
#include <optional>
#include <string>
#include <string_view>

namespace overlace::processing {

bool is_ascii(std::string_view bytes);
// The length of the longest start that is well-formed UTF-8.
std::size_t utf8_length(std::string_view bytes);
inline bool is_utf8(std::string_view bytes) { return utf8_length(bytes) == bytes.size(); }
// Whether most bytes above 127 belong to well-formed characters.
bool is_mostly_utf8(std::string_view bytes);
// Whether it is UTF-8 that a fixed width has cut within its last character.
bool is_cut_utf8(std::string_view bytes);
// The whole characters within the first `most` bytes.
std::string_view cut_utf8(std::string_view text, std::size_t most);

// Whether the start of a file shows UTF-16 or UTF-32, by a byte-order mark or by its zeros.
bool is_wide_text(std::string_view bytes);
// Such text as UTF-8 without the mark. Nothing if it is cut or malformed.
std::optional<std::string> narrow_text(std::string_view bytes);

// Whether bytes above 127 are as scattered as accents in Latin script; in other scripts they fill words.
bool looks_latin(std::string_view bytes);

std::string_view trim(std::string_view text);

}  // namespace overlace::processing
