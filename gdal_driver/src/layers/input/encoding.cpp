#include "layers/input/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "layers/handles.hpp"
#include "layers/parse/csv_records.hpp"
#include "options/common_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

std::string recode(const std::string& bytes, const std::string& encoding) {
  const std::unique_ptr<char, ReleaseWith<VSIFree>> text(
      CPLRecode(bytes.c_str(), encoding.c_str(), CPL_ENC_UTF8));
  return text.get();
}

// GDAL for Windows may lack iconv, and then knows code pages only by their numbers.
std::string numbered_page(const std::string& name) {
  static const std::map<std::string_view, int> numbers = {
      {"SHIFT_JIS", 932},   {"SHIFT-JIS", 932}, {"SJIS", 932},     {"GBK", 936},     {"GB2312", 936},
      {"EUC-CN", 936},      {"GB18030", 54936}, {"EUC-KR", 949},   {"UHC", 949},     {"BIG5", 950},
      {"EUC-JP", 20932},    {"KOI8-R", 20866},  {"KOI8-U", 21866}, {"TIS-620", 874}, {"ISO-8859-11", 874},
      {"MACINTOSH", 10000}, {"LATIN1", 28591},  {"LATIN2", 28592}, {"ASCII", 20127}};
  const auto found = numbers.find(name);
  return found == numbers.end() ? "" : fmt::format("CP{}", found->second);
}

bool can_recode(const std::string& encoding) {
  const GdalErrors errors;
  CPLErrorReset();
  CPLClearRecodeWarningFlags();  // or it would warn only of the first name that it does not know
  return !encoding.empty() && recode("az", encoding) == "az" && CPLGetLastErrorType() == CE_None;
}

}  // namespace

std::string known_encoding(std::string_view name) {
  if (name.starts_with("\xEF\xBB\xBF")) name.remove_prefix(3);
  std::string known = CPLString(std::string(trim(name))).toupper();
  for (const std::string_view prefix : {"ANSI ", "OEM ", "WINDOWS-", "CP"})
    if (known.starts_with(prefix)) known.erase(0, prefix.size());
  if (known == "UTF8" || known == "UTF-8" || known == "65001") return CPL_ENC_UTF8;
  // Windows numbers the parts of ISO 8859 from 28591.
  if (known.size() == 5 && known >= "28591" && known <= "28606")
    known = fmt::format("8859{}", plain_integer(known).value_or(0) - 28590);
  if (const std::size_t at = known.find("8859"); known.starts_with("ISO") && at <= 4)
    known = known.substr(at, known.find(':') - at);  // a year may follow
  if (known.starts_with("8859"))
    known = "ISO-8859-" + known.substr(known.starts_with("8859-") ? 5 : 4);
  else if (!known.empty() && known.find_first_not_of("0123456789") == std::string::npos)
    known = "CP" + known;
  if (can_recode(known)) return known;
  return can_recode(numbered_page(known)) ? numbered_page(known) : "";
}

std::string asked_encoding(const std::string& name) {
  std::string known = known_encoding(name);
  if (known.empty())
    throw UsageError(code::bad_encoding,
                     "{option} {value} is unknown; try one such as UTF-8, CP1252 or ISO-8859-2",
                     option::encoding, name);
  return known;
}

std::string guess_encoding(std::string_view sample, const std::string& name, Notes& notes) {
  const std::string problem = name + ": its text is not UTF-8 and its code page is not declared";
  if (!looks_latin(sample))
    throw Failure(code::cannot_read, "{cause}; name it with {option}, for example CP1251, GBK or SHIFT_JIS",
                  problem, option::encoding);
  notes.warn(code::ambiguous_input,
             "{cause}; read as CP1252 (Western European). If accents are wrong, name it with {option}",
             problem, option::encoding);
  return "CP1252";
}

TextFile::TextFile(std::string path, std::string name, const std::string& encoding, Notes& notes)
    : path_(std::move(path)), name_(std::move(name)), notes_(notes) {
  const std::string first = read_file(path_, 1024);
  if (is_wide_text(first)) {
    narrowed_ = narrow_text(read_file(path_));
    if (!narrowed_)
      throw Failure(code::cannot_read, "{input}: its UTF-16 or UTF-32 text is cut short or damaged", name_);
    return;
  }
  marked_ = first.starts_with("\xEF\xBB\xBF");
  encoding_ = marked_ || encoding.empty() ? CPL_ENC_UTF8 : asked_encoding(encoding);

  std::size_t offset = 0;
  std::optional<std::size_t> first_stray;
  std::string sample;  // of text that is not ASCII
  read_bytes([&](std::string_view bytes) {
    if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos)
      refuse(offset + zero, Message("has a zero byte, so the file is damaged or is not text"));
    if (!is_ascii(bytes)) {
      const std::size_t valid = first_stray ? bytes.size() : utf8_length(bytes);
      if (valid < bytes.size()) first_stray = offset + valid;
      if (sample.size() < 1 << 22) sample += bytes;
    }
    offset += bytes.size();
    return true;
  });
  if (!first_stray || encoding_ != CPL_ENC_UTF8) return;
  // In UTF-8 a stray byte is damage, and a code page would spoil all the rest.
  if (marked_ || !encoding.empty() || is_mostly_utf8(sample))
    refuse(*first_stray,
           Message("is not UTF-8; if the file has a code page, name it with {option}", option::encoding));
  encoding_ = guess_encoding(sample, name_, notes);
}

void TextFile::read_bytes(const std::function<bool(std::string_view)>& take) const {
  std::string pending;
  bool has_mark = marked_, wanted = true;
  read_pieces(path_, [&](std::string_view piece) {
    if (std::exchange(has_mark, false)) piece.remove_prefix(std::min<std::size_t>(piece.size(), 3));
    // Not between the two bytes of a CR LF.
    const std::size_t lines = piece.substr(0, piece.size() - piece.ends_with('\r')).find_last_of("\r\n") + 1;
    if (lines > 0) {
      wanted = take(pending.append(piece.substr(0, lines)));
      pending.clear();
    }
    pending += piece.substr(lines);
    return wanted;
  });
  if (pending.ends_with('\x1A')) pending.pop_back();  // DOS's end of file
  if (wanted && !pending.empty()) take(pending);
}

void TextFile::refuse(std::size_t offset, const Message& cause) const {
  std::size_t line = 1;
  read_bytes([&](std::string_view bytes) {
    line += std::ranges::count(bytes.substr(0, offset), '\n');
    offset -= std::min(offset, bytes.size());
    return offset > 0;
  });
  throw Failure(code::cannot_read, "{input}: line {line} {cause}", name_, line, cause);
}

void TextFile::read(const std::function<bool(std::string_view)>& take) const {
  if (narrowed_) return void(take(*narrowed_));
  if (encoding_ == CPL_ENC_UTF8) return read_bytes(take);
  CPLClearRecodeWarningFlags();
  read_bytes([&](std::string_view bytes) {
    std::string text;
    {
      const GdalErrors errors(&notes_, name_);
      text = recode(std::string(bytes), encoding_);
    }
    return take(text);
  });
}

std::string TextFile::start(std::size_t least) const {
  std::string text;
  read([&](std::string_view lines) { return text.append(lines).size() < least; });
  return text;
}

}  // namespace overlace::driver
